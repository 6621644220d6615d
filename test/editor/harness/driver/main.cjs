/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads this file as it is. */
const { rmSync } = require("node:fs");
const { createServer } = require("node:http");
const { join } = require("node:path");
const { json } = require("node:stream/consumers");
const vscode = require("vscode");

async function answer(request) {
  try {
    const { source, argument } = await json(request);
    // tsx wraps named functions in a call to `__name`.
    const call = new Function("__name", `return ${source}`)((named) => named);
    return JSON.stringify({ value: await call(vscode, argument) });
  } catch (error) {
    return JSON.stringify({ error: error.stack ?? String(error) });
  }
}

// The socket lies beside the workspace, in a temporary folder that only this user can enter.
exports.activate = () => {
  vscode.debug.registerDebugAdapterDescriptorFactory("debugpy", {
    createDebugAdapterDescriptor: ({ configuration: { connect } }) =>
      connect
        ? new vscode.DebugAdapterServer(connect.port, connect.host)
        : new vscode.DebugAdapterExecutable("/usr/bin/python3", ["-m", "debugpy.adapter"]),
  });
  const socket = join(vscode.workspace.workspaceFolders[0].uri.fsPath, "../driver.sock");
  rmSync(socket, { force: true });
  createServer(async (request, response) => response.end(await answer(request))).listen(socket);
};
