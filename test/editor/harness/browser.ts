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

// Only WebGPU gets the software GPU. Drawing the whole window with it is slower than with none.
const SOFTWARE_WEBGPU = [
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
  "--disable-gpu-compositing",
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
