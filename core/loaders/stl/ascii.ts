import type { LoadContext } from "../load-context";
import { NumberList } from "../parts/number-list";
import { Scanner, quote } from "../parts/scanner";
import type { Solid } from "./solid";

/** Reads the solids of a text file. It takes half of the progress. */
export async function readAscii(context: LoadContext): Promise<Solid[]> {
  const scanner = new Scanner(false);
  const coordinates = new NumberList(Float64Array);
  const solids: Solid[] = [];
  const facet: number[] = [];
  let facetLength = 0;
  let open: { name: string; start: number } | undefined;

  const endFacet = (): void => {
    if (facetLength < 9) throw scanner.error(`a facet has ${facetLength / 3} vertices, not 3`);
    // A few exporters write quads.
    for (let last = 6; last < facetLength; last += 3) {
      coordinates.push3(facet[0], facet[1], facet[2]);
      coordinates.push3(facet[last - 3], facet[last - 2], facet[last - 1]);
      coordinates.push3(facet[last], facet[last + 1], facet[last + 2]);
    }
    facetLength = 0;
  };
  const endSolid = (): void => {
    if (facetLength > 0) throw scanner.error('a facet has no "endfacet"');
    const { name, start } = open ?? { start: coordinates.length };
    const triangleCount = (coordinates.length - start) / 9;
    const coordinate: Solid["coordinate"] = (triangle, index) => coordinates.data[start + triangle * 9 + index];
    if (triangleCount > 0) solids.push({ name, triangleCount, coordinate });
    open = undefined;
  };
  const refuse = (cause: string): never => {
    throw scanner.error(scanner.isCutOff ? "the file ends in the middle of a facet; it has been cut short" : cause);
  };

  await scanner.scan(context, context.file.bytes, 0.5, () => {
    for (let keyword = scanner.keyword(); keyword; keyword = scanner.keyword()) {
      switch (keyword === "end" ? keyword + scanner.keyword() : keyword) {
        case "vertex":
          open ??= { name: "", start: coordinates.length };
          for (let axis = 0; axis < 3; axis++) {
            const value = (facet[facetLength++] = scanner.number());
            if (Number.isNaN(value)) refuse(`a vertex needs 3 numbers, and ${quote(scanner.lastWord)} is not one`);
          }
          break;
        case "normal":
          for (let axis = 0; axis < 3; axis++) scanner.number();
          break;
        case "facet":
          if (facetLength > 0) endFacet();
          break;
        case "outer":
        case "loop":
        case "endloop":
          break;
        case "endfacet":
          endFacet();
          break;
        case "solid":
          endSolid();
          open = { name: scanner.rest(), start: coordinates.length };
          return;
        case "endsolid":
          return endSolid();
        default:
          if (keyword === "color" || /^(#|;|\/\/)/.test(keyword)) return;
          refuse(`${quote(keyword)} has no meaning in an STL file`);
      }
    }
  });
  if (open) throw new Error('the file has no "endsolid" at its end; it has been cut short');
  return solids;
}
