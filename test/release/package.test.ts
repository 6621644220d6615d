// Installs the npm package into an empty folder outside the checkout, and uses it there.
// With EDGEWISE_INSTALL=git it comes from a git URL, for which npm installs every build tool again.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import manifest from "../../package.json";
import { dataPath, describeWithData } from "../support/data";

const fromGit = process.env.EDGEWISE_INSTALL === "git";
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);

async function run(cwd: string, program: string, ...args: string[]) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** Packs what `npm run build` made. It takes a copy, since an older npm builds anew, and other tests use dist/. */
async function pack(root: string) {
  const copy = join(root, "checkout");
  const listed = await run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listed.split("\0").filter(existsSync)) cpSync(file, join(copy, file));
  expect(manifest.scripts.prepare).toBe(manifest.scripts.build);
  cpSync("dist", join(copy, "dist"), { recursive: true });
  symlinkSync(realpathSync("node_modules"), join(copy, "node_modules"), "junction");
  const [{ filename }] = JSON.parse(
    await run(copy, "npm", "pack", "--ignore-scripts", "--json", "--silent", "--pack-destination", root),
  );
  rmSync(copy, { recursive: true });
  return join(root, filename);
}

describeWithData(`the package, installed from ${fromGit ? "a git URL" : "its tarball"}`, () => {
  let root: string;
  let folder: string;
  const scene = (name: string) => dataPath("stereo/Teddy", name);
  const edgewise = async (...args: string[]) =>
    JSON.parse(await run(folder, join(folder, "node_modules/.bin/edgewise"), ...args, "--json"));
  const tsc = (...files: string[]) => {
    const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "--lib", "es2022,dom"];
    return run(folder, process.execPath, resolve("node_modules/typescript/bin/tsc"), ...flags, ...files);
  };

  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "edgewise-package-"));
    folder = join(root, "user");
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    const source = fromGit ? `git+${pathToFileURL(resolve("."))}` : await pack(root);
    await run(folder, "npm", "install", "--omit=optional", "--no-audit", "--no-fund", source);
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  test("`edgewise` refines a real file", async () => {
    const solved = await edgewise(
      "refine",
      scene("disp0SGBM.pfm"),
      "--guide",
      scene("im0.png"),
      "-o",
      "out.pfm",
    );
    expect(solved.engine).toBe("cpu");
    const [before, after] = await Promise.all(
      [scene("disp0SGBM.pfm"), "out.pfm"].map((file) => edgewise("compare", file, scene("disp0GT.pfm"))),
    );
    expect(after.coverage).toBe(100);
    expect(after.bad1).toBeLessThan(before.bad1 + 100 - before.coverage);
  });

  test("it reads a JPEG, whose decoder is a file of its own", async () => {
    await edgewise("convert", scene("im0.png"), "picture.jpg");
    expect(await edgewise("info", "picture.jpg")).toMatchObject({ width: 450, height: 375 });
  });

  test("`refine` can be imported with its types, from ESM and from CommonJS", async () => {
    const inputs = JSON.stringify({ depth: scene("disp0SGBM.pfm"), guide: scene("im0.png") });
    const program = `
      import { refine } from "edgewise";
      // @ts-expect-error The types know that a depth is needed.
      export const wrong = () => refine({ guide: "a.png" });
      refine(${inputs}, { preset: "fast" }).then(({ width, data }) => {
        const values: Float32Array = data;
        console.log(width, values.every(Number.isFinite));
      });`;
    for (const file of ["use.mts", "use.cts"]) writeFileSync(join(folder, file), program);
    await tsc("use.mts", "use.cts");
    for (const file of ["use.mjs", "use.cjs"])
      expect(await run(folder, process.execPath, file)).toBe("450 true\n");
  });
});
