import * as vscode from "vscode";
import { reportError } from "../log";

/** A command whose failures reach the user and the log in our own words. Any extension can call it with anything. */
export function register(id: string, run: (...args: unknown[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: unknown[]) => {
    try {
      await run(...args);
    } catch (error) {
      reportError(error);
    }
  });
}
