import type { TestProject } from "vitest/node";
import { startServer, type ServerAddress } from "./server";

declare module "vitest" {
  interface ProvidedContext {
    server: ServerAddress;
  }
}

export default async function shareServer(project: TestProject) {
  const { stop, ...address } = await startServer();
  project.provide("server", address);
  return stop;
}
