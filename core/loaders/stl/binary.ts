import type { LoadContext } from "../load-context";
import { pacedLoop } from "../parts/paced-loop";
import { LARGEST_NUMBER } from "../parts/scanner";
import { UNPAINTED } from "../parts/surfaces";
import { headOf } from "../text";
import type { Solid } from "./solid";

const HEADER_BYTES = 84;
/** A normal, three vertices and a 16-bit attribute. */
const TRIANGLE_BYTES = 50;
const HIGH_BIT = 0x8000;

/** Many binary files start with "solid" too, but the high byte of their triangle count is a zero, which text lacks. */
export function isBinary(bytes: Uint8Array): boolean {
  const count = bytes.length < HEADER_BYTES ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  if (bytes.length === HEADER_BYTES + count * TRIANGLE_BYTES) return true;
  const head = headOf(bytes, 512);
  return head.includes("\0") && !/\b(facet\s+normal|endsolid)\b/i.test(head);
}

function countTriangles(context: LoadContext, view: DataView): number {
  const size = view.byteLength;
  if (size < HEADER_BYTES)
    throw new Error(`the file has ${size} bytes, too few for an STL header; it has been cut short`);
  const stated = view.getUint32(80, true);
  const present = (size - HEADER_BYTES) / TRIANGLE_BYTES;
  if (stated > present) {
    throw new Error(
      `the header counts ${stated} triangles but ${Math.floor(present)} follow; the file has been cut short`,
    );
  }
  // An exporter that streams cannot go back to fill in the count.
  if (stated === 0 && Number.isInteger(present)) return present;
  if (present >= stated + 1)
    context.warn(
      `the ${size - HEADER_BYTES - stated * TRIANGLE_BYTES} bytes after its ${stated} triangles are not read`,
    );
  return stated;
}

/** Widens three 5-bit channels, counted from the lowest, to 0xRRGGBB. */
function widen(attribute: number, redShift: number): number {
  const channel = (shift: number): number => Math.round(((attribute >> shift) & 31) * (255 / 31));
  return (channel(redShift) << 16) | (channel(5) << 8) | channel(10 - redShift);
}

/**
 * There are two conventions. Materialise puts "COLOR=" and a default RGBA in the header, has red lowest, and sets the
 * high bit for the default. VisCAM and SolidView have blue lowest, and set the high bit for a triangle's own colour.
 */
async function readColors(context: LoadContext, view: DataView, count: number): Promise<Partial<Solid>> {
  const attributeOf = (triangle: number): number => view.getUint16(HEADER_BYTES + triangle * TRIANGLE_BYTES + 48, true);
  let bits = 0;
  await pacedLoop(context, count, (triangle) => (bits |= attributeOf(triangle)));

  const tag = String.fromCharCode(...context.file.bytes.subarray(0, 76)).indexOf("COLOR=");
  if (tag < 0 && !(bits & HIGH_BIT)) return {};
  const [ownBit, redShift] = tag < 0 ? [HIGH_BIT, 10] : [0, 0];
  const fallback = tag < 0 ? Math.round(UNPAINTED[0] * 255) * 0x010101 : view.getUint32(tag + 6) >>> 8;
  return {
    // Exporters that know only the header leave the attributes, and some the alpha, at zero.
    colorOf(triangle) {
      const attribute = attributeOf(triangle);
      return bits && (attribute & HIGH_BIT) === ownBit ? widen(attribute, redShift) : fallback;
    },
    alpha: tag < 0 ? 1 : view.getUint8(tag + 9) / 255 || 1,
  };
}

/** A binary file has one solid, which is read in place. */
export async function readBinary(context: LoadContext): Promise<Solid[]> {
  const { bytes } = context.file;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const triangleCount = countTriangles(context, view);
  const coordinate: Solid["coordinate"] = (triangle, index) => {
    const value = view.getFloat32(HEADER_BYTES + triangle * TRIANGLE_BYTES + 12 + index * 4, true);
    if (Math.abs(value) < LARGEST_NUMBER) return value;
    throw new Error(`triangle ${triangle + 1} has a coordinate of ${value}; the file is damaged`);
  };
  return triangleCount > 0 ? [{ triangleCount, coordinate, ...(await readColors(context, view, triangleCount)) }] : [];
}
