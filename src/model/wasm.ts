/** Compiles one of the kernels that the build embeds as base64. */
export function embeddedModule(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return new WebAssembly.Module(binary);
}
