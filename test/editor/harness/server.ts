import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { installExtension, startCodeServer } from "../../../scripts/code-server/server.mjs";
import { VSIX } from "../../../scripts/manifest.mjs";

export interface ServerAddress {
  readonly url: string;
  readonly home: string;
  readonly extensions: string;
}

export interface Server extends ServerAddress {
  stop(): Promise<void>;
}

const TEST_FLAGS = ["--reconnection-grace-time", "30"];

// VS Code loads an extension's tests only with this. Other windows do without, as it hides notifications.
const RUN_TESTS = ["--vscode-option", "enable-smoke-test-driver"];

export const removeFolder = (folder: string) =>
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });

async function installExtensions(home: string, extensions: string) {
  const given = process.env.EDGEWISE_VSIX;
  if (!given) await promisify(execFile)(process.execPath, ["scripts/package.mjs"]);
  // VS Code adopts the folders that it finds before its first install.
  cpSync("test/editor/harness/driver", join(extensions, "edgewise-tests.driver-1.0.0"), { recursive: true });
  await installExtension({ home, extensions, vsix: resolve(given ?? VSIX) });
}

/** Packages the extension (unless EDGEWISE_VSIX names a package), installs it and serves VS Code. */
export async function startServer(
  options: { restricted?: boolean; runsTests?: boolean; extensions?: string } = {},
) {
  const home = mkdtempSync(join(tmpdir(), "edgewise-server-"));
  const extensions = options.extensions ?? join(home, "extensions");
  try {
    if (!options.extensions) await installExtensions(home, extensions);
    const flags = [
      ...TEST_FLAGS,
      ...(options.restricted ? [] : ["--disable-workspace-trust"]),
      ...(options.runsTests ? RUN_TESTS : []),
    ];
    const running = await startCodeServer({ home, extensions, flags });
    const stop = () => running.stop().then(() => removeFolder(home));
    return { url: running.url, home, extensions, stop } as Server;
  } catch (error) {
    removeFolder(home);
    throw error;
  }
}
