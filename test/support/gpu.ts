import { existsSync } from "node:fs";
import { loadWebGpu } from "../../src/node/webgpu";

const SWIFTSHADER = "/usr/lib/chromium/vk_swiftshader_icd.json";

/** Real WebGPU. Chromium's software driver serves where it is installed, unless another is named. */
export async function testGpu(): Promise<GPU> {
  if (existsSync(SWIFTSHADER)) process.env.VK_ICD_FILENAMES ??= SWIFTSHADER;
  const gpu = await loadWebGpu("gpu");
  if (!gpu) throw new Error('The package "webgpu" did not load. Run npm install.');
  return gpu;
}

/**
 * The real WebGPU, with an adapter that reports other `limits`, or that passes for hardware so that `auto`
 * takes it. `devices` lists the real devices that were opened.
 */
export async function disguisedGpu({ hardware = false, limits = {}, onDevice = undefined }) {
  const gpu = await testGpu();
  const devices = [];
  const lowered = (real) => new Proxy({}, { get: (_, name) => limits[name] ?? real[name] });
  async function requestAdapter(options) {
    const adapter = await gpu.requestAdapter(options);
    async function requestDevice(descriptor) {
      const device = await adapter.requestDevice(descriptor);
      devices.push(device);
      Object.defineProperty(device, "limits", { value: lowered(device.limits) });
      onDevice?.(device);
      return device;
    }
    return {
      info: hardware ? { vendor: "disguised" } : adapter.info,
      limits: lowered(adapter.limits),
      requestDevice,
    };
  }
  return { requestAdapter, devices };
}
