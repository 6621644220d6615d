// The scripts that run on a fresh clone import only Node's own modules, this one among them.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const ON_WINDOWS = process.platform === "win32";

/** Runs a program on this terminal, and tells whether it succeeded. */
export function succeeds(program, args, options = {}) {
  // Windows starts npm and code, which are batch files, only through its shell.
  const shell = ON_WINDOWS && program !== process.execPath;
  const quote = (word) => (shell && /[\s&()^]/.test(word) ? `"${word}"` : word);
  return new Promise((resolve) => {
    spawn(quote(program), args.map(quote), { stdio: "inherit", shell, ...options })
      .on("error", () => resolve(false))
      .on("close", (code) => resolve(code === 0));
  });
}

/** Ends this script if the program fails, which has then said why. */
export async function run(program, args, options) {
  if (await succeeds(program, args, options)) return;
  console.error(`This command failed: ${[program, ...args].join(" ")}`);
  process.exit(1);
}

export const runNode = (...args) => run(process.execPath, args);

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const files = ON_WINDOWS ? names.flatMap((name) => [`${name}.cmd`, `${name}.exe`]) : names;
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}
