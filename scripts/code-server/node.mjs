// code-server runs on one major version of Node, which is newer than Debian's.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findProgram } from "../run.mjs";

const MAJOR = 24;
const NPM_PACKAGE = `node-linux-${process.arch}`;
const NPM_VERSION = "24.24.0";

const run = (program, ...args) =>
  execFileSync(program, args, { stdio: ["ignore", process.stderr, process.stderr] });

const isWhole = (prefix) =>
  ["bin/node", "include/node/node.h"].every((file) => existsSync(join(prefix, file)));

function install(folder) {
  const micromamba = findProgram("micromamba");
  if (micromamba) {
    const channel = ["--override-channels", "--channel", "conda-forge"];
    run(micromamba, "create", "--yes", "--quiet", "--prefix", folder, ...channel, `nodejs=${MAJOR}`);
    return;
  }
  console.error(`Found neither Node ${MAJOR} nor micromamba. Taking a third party's copy: ${NPM_PACKAGE}.`);
  const quietly = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  run("npm", "install", "--prefix", folder, ...quietly, `${NPM_PACKAGE}@${NPM_VERSION}`);
}

/** The folder with `bin/node` and its headers: the running Node's if it will do, else one in `cache`. */
export function nodeForCodeServer(cache) {
  const running = dirname(dirname(realpathSync(process.execPath)));
  if (parseInt(process.versions.node) === MAJOR && isWhole(running)) return running;
  const folder = join(cache, `node-${MAJOR}`);
  // A conda prefix cannot be renamed once whole, so a mark tells it from an interrupted install.
  const finished = join(folder, "finished");
  if (!existsSync(finished)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(cache, { recursive: true });
    install(folder);
    writeFileSync(finished, "");
  }
  return [folder, join(folder, "node_modules", NPM_PACKAGE)].find(isWhole);
}
