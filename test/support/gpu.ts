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
