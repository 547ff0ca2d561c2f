import type { LoadContext } from "../load-context";
import { Scanner, floatOrZero, quote } from "../parts/scanner";
import type { LoadedFile } from "../source";

/** A statement such as "map_Kd -s 2 2 brick.jpg". */
export interface MapInfo {
  path: string;
  /** The numbers after each option, such as "-s". "on" is 1 and "off" is 0. */
  options: Record<string, number[] | undefined>;
  /** Where the path starts from. */
  library: LoadedFile;
}

/** A material's statements, by their keywords in lower case. */
export interface MaterialInfo {
  numbers: Map<string, number[]>;
  maps: Map<string, MapInfo>;
}

const WITH_NUMBERS = /^(k[adse]|ns|d|tr|illum|p[rmc]|pcr)$/;
const WITH_MAP = /^(map_\w+|bump|norm|disp|decal|refl)$/;
const OPTION = /^(-(?:blend[uv]|boost|bm|cc|clamp|mm|[ost]|texres|imfchan|type|colorspace))\s+/i;
const ARGUMENT = /^([-+]?[\d.,]+(?:e[-+]?\d+)?|on|off)\s+/i;

function parseMap(statement: string, library: LoadedFile): MapInfo {
  const options: MapInfo["options"] = {};
  let rest = statement;
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(rest);
    rest = rest.slice(match?.[0].length);
    return match?.[1].toLowerCase();
  };
  for (let option = take(OPTION); option; option = take(OPTION)) {
    const values: number[] = (options[option] = []);
    if (/imfchan|type|colorspace/.test(option)) take(/^(\S+)\s+/);
    // No more than it takes, since a file's name may start with a number.
    const most = option.length === 2 ? 3 : option === "-mm" ? 2 : 1;
    for (let word; values.length < most && (word = take(ARGUMENT));) {
      values.push(word === "on" ? 1 : floatOrZero(Number(word.replace(",", "."))));
    }
  }
  return { path: rest.replaceAll('"', ""), options, library };
}

/** Adds a library's materials to `materials`. What cannot be read warns, since a model can do without it. */
export async function parseMtl(
  context: LoadContext,
  library: LoadedFile,
  materials: Map<string, MaterialInfo>,
): Promise<void> {
  const scanner = new Scanner(true);
  let material: MaterialInfo | undefined;
  let fault: string | undefined;
  await scanner.scan(context, library.bytes, 0, () => {
    const keyword = scanner.keyword();
    if (keyword === "newmtl") {
      materials.set(scanner.rest(), (material = { numbers: new Map(), maps: new Map() }));
    } else if (WITH_MAP.test(keyword)) {
      const map = parseMap(scanner.rest(), library);
      if (map.path) material?.maps.set(keyword, map);
    } else if (WITH_NUMBERS.test(keyword)) {
      const values = [];
      while (scanner.hasMore() && !Number.isNaN(values.at(-1))) values.push(scanner.number());
      if (Number.isNaN(values.at(-1))) fault ??= `line ${scanner.line}: ${quote(scanner.lastWord)} is not a number`;
      else if (values.length > 0) material?.numbers.set(keyword, values);
    }
  });
  if (fault) context.warn(`${library.name}, ${fault}; that statement is passed over`);
}
