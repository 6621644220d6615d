/** The source of each shader in wgsl/, by file name without the extension. */
export declare const wgsl: Readonly<Record<string, string>>;

/** The WebAssembly built from simd/, in base64, for each kind of memory. */
export declare const simd: { readonly shared: string; readonly unshared: string };

/** The WebAssembly built from pixels/, in base64. */
export declare const pixels: string;
