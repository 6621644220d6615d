import { cpSync, mkdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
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

// A lone core has no second thread to compile ahead.
it.skipIf(availableParallelism() < 2)(
  "keeps a task's formulas, and gives the same result with them as without",
  async () => {
    const here = scratch();
    for (const name of ["cli.js", "commands.js", "cpu-thread.js"])
      cpSync(join(CLI, "..", name), here.path(`dist/${name}`));
    const run = (...words: string[]) =>
      start(process.execPath, [here.path("dist/cli.js"), ...words], { cwd: here.path(".") });
    const values = Float32Array.from({ length: 40 * 30 }, (_, i) => (i % 40 < 20 ? 10 : 30) + Math.sin(i));
    here.write("map.pfm", Buffer.concat([Buffer.from("Pf\n40 30\n-1\n"), Buffer.from(values.buffer)]));
    const kept = "dist/commands.js.refine.cache";
    async function refine() {
      expect(await run("refine", "map.pfm", "-o", "out.pfm", "--force")).toMatchObject({ code: 0 });
      return { result: here.read("out.pfm"), file: statSync(here.path(kept)).ino };
    }

    const first = await refine();
    expect(await refine()).toEqual(first);

    // Each addition becomes a subtraction, which is as valid.
    const bytes = here.read(kept);
    for (let at; (at = bytes.indexOf(Buffer.from([0xfd, 0xe4, 0x01]))) >= 0;) bytes[at + 1]++;
    expect(bytes).not.toEqual(here.read(kept));
    here.write(kept, bytes);
    expect((await refine()).result).toEqual(first.result);
    expect(here.read(kept)).not.toEqual(bytes);
  },
);
