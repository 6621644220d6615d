// Serves VS Code with the extension on 127.0.0.1: `npm run browser -- [FOLDER] [--port N]`.
import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CACHE } from "./code-server/install.mjs";
import { installExtension, startCodeServer } from "./code-server/server.mjs";
import { FIRST_SETTINGS, offerSettings, WAIT_FOR_EDITOR } from "./code-server/settings.mjs";
import { installDependencies } from "./dependencies.mjs";
import { VSIX } from "./manifest.mjs";
import { run } from "./run.mjs";
import { prepareSample, SAMPLE_FOLDER } from "./sample-folder.mjs";

async function serve() {
  const { values, positionals } = parseArgs({
    options: { port: { type: "string" } },
    allowPositionals: true,
  });
  const [given] = positionals;
  const folder = given ? resolve(process.env.INIT_CWD ?? ".", given) : SAMPLE_FOLDER;
  if (given && !existsSync(folder)) throw new Error(`There is no folder ${folder}.`);

  await installDependencies();
  if (!given) await prepareSample();
  await run(process.execPath, ["scripts/package.mjs"], { stdio: ["ignore", "ignore", "inherit"] });
  const home = join(CACHE, "browser");
  const extensions = join(home, "extensions");
  offerSettings(join(home, "data/User/settings.json"), { ...FIRST_SETTINGS, ...WAIT_FOR_EDITOR });
  await installExtension({ home, extensions, vsix: VSIX });

  // VS Code has a terminal, and anyone on this machine can reach the port.
  const password = randomBytes(9).toString("base64url");
  const flags = given ? [] : ["--disable-workspace-trust"];
  const { url } = await startCodeServer({ home, extensions, port: values.port, password, flags });
  console.log(`
  Open      ${url}/?${new URLSearchParams({ folder })}
  Password  ${password}

Click a depth file${given ? "" : " such as disp0.pfm"}, then run "Edgewise: Refine Depth" (F1). Ctrl+C here stops the server.`);
}

await serve().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
