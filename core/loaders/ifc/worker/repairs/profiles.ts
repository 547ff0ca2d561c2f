import {
  IFCARBITRARYCLOSEDPROFILEDEF,
  IFCARBITRARYPROFILEDEFWITHVOIDS,
  IFCCARTESIANPOINTLIST2D,
  IFCCOMPOSITEPROFILEDEF,
  IFCINDEXEDPOLYCURVE,
  IFCPROFILEDEF,
} from "web-ifc";
import type { ProfileReader, Region } from "../geometry/profiles";
import { type Editor, enumeration } from "./editor";

/** Those that web-ifc lacks, or builds without their fillets, slopes or true widths. */
const MISBUILT = /Shape|RoundedRectangle|RectangleHollow|Trapezium|Mirrored|CenterLine/;

/** Puts a polygon in the place of each profile that web-ifc would get wrong. */
export function repairProfiles(editor: Editor, profiles: ProfileReader): void {
  const { file } = editor;
  const lead = [enumeration("AREA"), null];
  /** Steelwork repeats a few sections many times. */
  const written = new Map<string, [number, ...unknown[]]>();

  const describe = (region: Region): [number, ...unknown[]] => {
    const [outer, ...holes] = region.map((loop) => {
      const points = [...loop, loop[0]].map(([x, y]) => [x, y]);
      return editor.add(
        IFCINDEXEDPOLYCURVE,
        editor.addPoints(points, IFCCARTESIANPOINTLIST2D),
        null,
        enumeration(false),
      );
    });
    return holes.length > 0
      ? [IFCARBITRARYPROFILEDEFWITHVOIDS, ...lead, outer, holes]
      : [IFCARBITRARYCLOSEDPROFILEDEF, ...lead, outer];
  };

  const lines = file.linesOf(IFCPROFILEDEF).filter((line) => MISBUILT.test(file.classAt(line)));
  editor.repairEach(lines, (line) => {
    const profile = file.needLine(line);
    const key = profiles.keyOf(profile);
    if (!written.has(key)) {
      const parts = profiles.read(profile).map(describe);
      const whole = (): [number, ...unknown[]] => [
        IFCCOMPOSITEPROFILEDEF,
        ...lead,
        parts.map((part) => editor.add(...part)),
        null,
      ];
      written.set(key, parts.length === 1 ? parts[0] : whole());
    }
    editor.replace(line, ...(written.get(key) as [number, ...unknown[]]));
  });
}
