import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CLI, scratch, start } from "./support";

it("keeps its bytecode, and makes it anew when it is damaged or the code has changed", async () => {
  const here = scratch();
  mkdirSync(here.path("dist"));
  cpSync(join(CLI, "../cli.js"), here.path("dist/cli.js"));
  const install = (word) => here.write("dist/commands.js", `exports.run = () => console.log("${word}");`);
  const run = () => start(process.execPath, [here.path("dist/cli.js")]);

  install("early");
  expect(await run()).toMatchObject({ code: 0, stdout: "early\n" });
  const [, , kept, ...others] = here.list("dist");
  expect([kept, others]).toEqual([expect.stringMatching(/\.cache$/), []]);

  // V8 itself would take either: the damage is past its header, and the new code has the old length.
  const bytes = here.read(`dist/${kept}`);
  bytes.write("wrong", bytes.indexOf("early"));
  here.write(`dist/${kept}`, bytes);
  expect(await run()).toMatchObject({ code: 0, stdout: "early\n" });
  install("later");
  expect(await run()).toMatchObject({ code: 0, stdout: "later\n" });
});
