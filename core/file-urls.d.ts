/** The URL of a file that ships in `dist/assets/`: `"asset:web-ifc/web-ifc.wasm"`, or `"asset:./own.bin"`. */
declare module "asset:*" {
  const url: string;
  export default url;
}

/**
 * The URL of a module worker, bundled into one file: `"worker:./ifc.worker.ts"`. It cannot import an asset, so post
 * it the asset's URL.
 */
declare module "worker:*" {
  const url: string;
  export default url;
}
