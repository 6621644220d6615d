import { chromium } from "playwright-core";
import { findChromium } from "../../../scripts/system-packages.mjs";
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

export function launchBrowser(webgpu: boolean) {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("Chromium is not on PATH. Install it, or name it in EDGEWISE_CHROMIUM.");
  return chromium.launch({
    executablePath,
    args: [...OFFLINE, ...(webgpu ? SOFTWARE_WEBGPU : [])],
    timeout: PATIENCE_MS,
  });
}
