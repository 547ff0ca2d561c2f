/** The part of occt-import-js that is used. */
declare module "occt-import-js" {
  export interface OcctMesh {
    name: string;
    /** Linear, as are those of the faces. */
    color?: number[];
    /** The first and the last triangle of each. */
    brep_faces: { first: number; last: number; color: number[] | null }[];
    attributes: { position: { array: number[] }; normal?: { array: number[] } };
    index: { array: number[] };
  }

  export interface OcctNode {
    name: string;
    meshes: number[];
    children: OcctNode[];
  }

  export interface OcctResult {
    success: boolean;
    root: OcctNode;
    meshes: OcctMesh[];
  }

  export interface Occt {
    HEAPU8: Uint8Array;
    ReadFile(format: "step" | "iges", content: Uint8Array, parameters: object): OcctResult;
  }

  export type CreateOcct = (options: {
    instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object;
    print(line: string): void;
    printErr(line: string): void;
  }) => Promise<Occt>;

  /** The build gives the package's script as text. It declares `occtimportjs`, a `CreateOcct`. */
  const script: string;
  export default script;
}
