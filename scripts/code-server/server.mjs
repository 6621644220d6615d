import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { codeServerCommand } from "./install.mjs";

const START_TIMEOUT_MS = 180_000;
const OFFLINE = ["--disable-telemetry", "--disable-update-check", "--disable-proxy"];
// On the loopback, compressing planes costs more than it saves.
const UNCOMPRESSED = ["--vscode-option", "disable-websocket-compression"];

// Our end of the pipe closes however this process ends, even by SIGKILL. The shell then ends its own
// process group, which holds the server and its extension hosts and nothing else.
const TETHER = '("$@" </dev/null; kill -KILL 0) & read _; kill -KILL 0';

/** A code-server that keeps all its state in `home`. */
function invocation(home, extensions) {
  const config = join(home, "config.yaml");
  mkdirSync(home, { recursive: true });
  writeFileSync(config, "cert: false\n");
  const folders = ["--config", config, "--user-data-dir", join(home, "data"), "--extensions-dir", extensions];
  // Started from a VS Code terminal, it would otherwise hand over to that window.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VSCODE_|XDG_|CODE_SERVER_|PORT$|(HASHED_)?PASSWORD$|NODE_OPTIONS$)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), HOME: home, EXTENSIONS_GALLERY: "{}" };
  return { command: [...codeServerCommand(), ...folders], env };
}

export async function installExtension({ home, extensions, vsix }) {
  const { command, env } = invocation(home, extensions);
  const [program, ...args] = command;
  await promisify(execFile)(program, [...args, "--force", "--install-extension", vsix], { env });
}

function listeningUrl(child) {
  return new Promise((resolve, reject) => {
    let log = "";
    const fail = (why) => reject(new Error(`code-server ${why}:\n${log}`));
    const timer = setTimeout(() => fail("did not start in time"), START_TIMEOUT_MS).unref();
    const read = (chunk) => {
      log = (log + chunk).slice(-10_000);
      const url = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (!url) return;
      clearTimeout(timer);
      resolve(url);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("close", () => fail("ended"));
  });
}

/** Serves VS Code on 127.0.0.1; on a free port unless one is given. */
export async function startCodeServer({ home, extensions, port = 0, password = "", flags = [] }) {
  const { command, env } = invocation(home, extensions);
  const access = ["--bind-addr", `127.0.0.1:${port}`, "--auth", password ? "password" : "none"];
  const args = [
    ...command,
    ...access,
    ...OFFLINE,
    ...UNCOMPRESSED,
    "--disable-getting-started-override",
    ...flags,
  ];
  const child = spawn("sh", ["-c", TETHER, "sh", ...args], {
    env: password ? { ...env, PASSWORD: password } : env,
    detached: true,
  });
  const ended = once(child, "exit");
  const stop = async () => {
    child.stdin.destroy();
    await ended;
  };
  try {
    return { url: await listeningUrl(child), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
