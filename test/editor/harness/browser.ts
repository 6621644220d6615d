import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE_MS } from "./patience.mjs";

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

// With fewer than all four, the device is lost when a canvas is used.
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
  "--use-angle=swiftshader",
];

function findChromium() {
  const found = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
  const path = process.env.EDGEWISE_CHROMIUM ?? found;
  if (!path) throw new Error("Chromium is not on PATH. Install it, or name it in EDGEWISE_CHROMIUM.");
  return path;
}

export function launchBrowser(webgpu: boolean) {
  return chromium.launch({
    executablePath: findChromium(),
    args: [...OFFLINE, ...(webgpu ? SOFTWARE_WEBGPU : [])],
    timeout: PATIENCE_MS,
  });
}
