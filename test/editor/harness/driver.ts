import { request } from "node:http";
import { json } from "node:stream/consumers";
import type * as vscode from "vscode";

export type HostFunction<Argument, Result> = (api: typeof vscode, argument: Argument) => Result;

/** Runs a function in the extension host. It is sent as text, so it can use only its arguments. */
export async function callInHost<Argument, Result>(
  socketPath: string,
  call: HostFunction<Argument, Result>,
  argument?: Argument,
): Promise<Awaited<Result>> {
  const reply = await new Promise((resolve, reject) => {
    request({ socketPath, method: "POST", agent: false }, (response) => resolve(json(response)))
      .on("error", reject)
      .end(JSON.stringify({ source: String(call), argument }));
  });
  const { value, error } = reply as { value: Awaited<Result>; error?: string };
  if (error) throw new Error(`In the extension host: ${error}`);
  return value;
}
