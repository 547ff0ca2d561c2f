/** The part of Draco's Emscripten interface that is used. */
declare module "draco3dgltf/draco_decoder_gltf_nodejs.js" {
  export interface DracoMesh {
    num_points(): number;
    num_faces(): number;
  }

  export interface DracoAttribute {
    /** 0 for one that does not exist. */
    ptr: number;
    num_components(): number;
  }

  export interface DracoDecoder {
    DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: DracoMesh): { ok(): boolean; error_msg(): string };
    GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
    GetTrianglesUInt32Array(mesh: DracoMesh, byteLength: number, address: number): boolean;
    GetAttributeDataArrayForAllPoints(
      mesh: DracoMesh,
      attribute: DracoAttribute,
      dataType: number,
      byteLength: number,
      address: number,
    ): boolean;
  }

  export type DracoType = `DT_${"INT8" | "UINT8" | "INT16" | "UINT16" | "UINT32" | "FLOAT32"}`;

  export interface Draco extends Record<DracoType, number> {
    Decoder: new () => DracoDecoder;
    Mesh: new () => DracoMesh;
    HEAPU8: Uint8Array<ArrayBuffer>;
    _malloc(byteLength: number): number;
    _free(address: number): void;
    destroy(object: object): void;
  }

  export default function createDraco(options: { wasmBinary: Uint8Array }): Promise<Draco>;
}
