// Writes everything that is generated from the task and flag declarations.
import { writeFileSync } from "node:fs";
import { generatedFiles } from "./reference/files";

void generatedFiles().then((files) => {
  for (const [path, text] of files) writeFileSync(path, text);
});
