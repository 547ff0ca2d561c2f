import type { LoadContext } from "../load-context";
import type { Srgba } from "../parts/surfaces";
import { nameOf } from "./entity";
import type { ExchangeFile } from "./exchange-file";
import { COMMENT, STRING } from "./syntax";
import { Damaged, type Excerpt, type Look } from "./types";

const REWRITTEN = new RegExp(`#(\\d+)|(${STRING})|${COMMENT}|\\s+`, "g");
const FACE = /^(ADVANCED_FACE|FACE_SURFACE|FACE|(COMPLEX_)?TRIANGULATED_(FACE|SURFACE_SET))\(/;
/** More than three coordinates, which is what decimal commas come to. */
const OVERLONG_POINT = /^(CARTESIAN_POINT|DIRECTION)\([^,]*(,[^,]*){4}/;

const ENTITIES_BETWEEN_PAUSES = 256;

/**
 * Cuts a body out of its file. A face has its own colour, or else that of its shell or its body.
 *
 * @param color For faces that have none by that rule.
 */
export async function excerptOf(
  context: LoadContext,
  file: ExchangeFile,
  body: number,
  colors: Map<number, Srgba>,
  color: Srgba | null,
): Promise<Omit<Excerpt, "units">> {
  const entities: string[] = [];
  const faces = new Map<number, Look>();
  const reached = [{ id: body, color }];
  const numbers = new Map([[body, 1]]);
  for (const { id, color: inherited } of reached) {
    const color = colors.get(id) ?? inherited;
    const source = file.textOf(id);
    if (source === undefined) throw new Damaged(`entity #${id} is missing or damaged`);
    const rewrite = (_token: string, reference?: string, string?: string): string => {
      if (!reference) return string ? "''" : "";
      const target = Number(reference);
      if (!numbers.has(target)) numbers.set(target, reached.push({ id: target, color }));
      return `#${numbers.get(target)}`;
    };
    const text = source.replace(REWRITTEN, rewrite).toUpperCase();
    if (OVERLONG_POINT.test(text))
      throw new Damaged(`entity #${id} has too many coordinates; are its decimals commas?`);
    entities.push(text);
    if (FACE.test(text)) faces.set(entities.length, { name: nameOf(file.get(id)?.text(0) ?? ""), color });
    if (entities.length % ENTITIES_BETWEEN_PAUSES === 0) await context.pace();
  }
  return { entities, faces };
}
