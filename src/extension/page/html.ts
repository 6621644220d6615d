import * as vscode from "vscode";

const EMPTY_TEXT = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='";

function contentSecurityPolicy(own: string): string {
  return [
    // Nothing is allowed that is not listed here, the network included.
    "default-src 'none'",
    // The page's bundle; and the CPU engine, which the worker compiles under the page's policy.
    `script-src ${own} 'wasm-unsafe-eval'`,
    // The page's style sheet; and the empty <style> that the toolkit makes to hold the theme's colours.
    `style-src ${own} ${EMPTY_TEXT}`,
    // A webview starts workers from blobs only...
    "worker-src blob:",
    // ...so the page has to fetch the worker's bundle itself.
    `connect-src ${own}`,
    // These two do not fall back to default-src.
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** Boots a bundle of dist/ in a webview. No file's name or text goes into a page this way. */
export function bootPage(webview: vscode.Webview, bundle: { script: string; style?: string }): void {
  const dist = vscode.Uri.file(__dirname);
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en" data-worker="${address("viewer-worker.js")}">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy(webview.cspSource)}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Edgewise</title>
    ${bundle.style ? `<link rel="stylesheet" href="${address(bundle.style)}">` : ""}
  </head>
  <body><script src="${address(bundle.script)}"></script></body>
</html>`;
}
