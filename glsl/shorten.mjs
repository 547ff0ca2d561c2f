/** What tells the two languages apart here. Both come squeezed, with a top-level declaration on each line. */
const LANGUAGES = {
  wgsl: {
    declared: /(?<=\b(?:fn|struct|const|override|alias|let|var) |\bvar<[\w,]+>)\w+|(?<=[({,)])\w+(?=:)/g,
    literal: /^const (\w+)=(\d[\w.-]*);$/,
    isInterface: (line) => /@(vertex|fragment|compute)\b/.test(line),
  },
  glsl: {
    declared: /(?<=[\w\]] |\])(?<!\b(?:return|else|case|invariant|precision \w+) )[A-Za-z_]\w*(?=[=,;)[({])/g,
    literal: /^const (?:int|uint|float) (\w+)=(\d[\w.-]*);$/,
    isInterface: (line) => /^void main\(|\buniform |^const bool _clipControl=/.test(line),
  },
};

/** A name, or an attribute whose arguments only look like names. */
const WORD = /@(?:builtin|interpolate)\([^)]*\)|(?<![\w@])[A-Za-z_]\w*/g;
const SWIZZLE = /^([xyzw]{1,4}|[rgba]{1,4})$/;

/** Hands out a letter, then a letter and a number: no keyword looks like that. */
function namer(letters) {
  const names = new Map();
  return (name) => {
    const round = Math.floor(names.size / letters.length);
    if (!names.has(name)) names.set(name, letters[names.size % letters.length] + (round ? round - 1 : ""));
    return names.get(name);
  };
}

const LOWER = "abcdeghjklmnopqrstvwxyz";
const NO_SWIZZLES = "cdehjklmnopqstv";
const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** Gives each member the first name that no other member of its structs has. */
function nameMembers(structs) {
  const names = new Map();
  const nameAt = namer(NO_SWIZZLES);
  for (const member of new Set(structs.toSorted((a, b) => b.length - a.length).flat())) {
    const taken = structs.flatMap((members) => (members.includes(member) ? members : [])).map((m) => names.get(m));
    let index = 0;
    while (taken.includes(nameAt(index))) index++;
    names.set(member, SWIZZLE.test(member) ? member : nameAt(index));
  }
  return names;
}

/**
 * Gives a function that shortens the names in any of `shaders` and writes its plain constants in place. Entry points, bindings
 * and `overrides` keep their names. A declaration comes out the same in every shader, so they can still share it.
 */
export function shortener(language, shaders) {
  const { declared, literal, isInterface } = LANGUAGES[language];
  const globalName = namer(UPPER);
  const structs = [...new Set(shaders.join("\n").match(/^struct .*/gm))];
  const memberNames = nameMembers(structs.map((line) => line.match(declared).slice(1)));

  return (code, overrides) => {
    const globals = new Map();
    const lines = code.split("\n").filter((line) => {
      const [name] = line.match(declared) ?? [];
      if (!name) return true;
      // naga appends "_" to some names.
      const isKept = isInterface(line) || overrides.has(name) || overrides.has(name.replace(/_$/, ""));
      const value = isKept ? undefined : literal.exec(line)?.[2];
      globals.set(name, isKept ? name : (value ?? globalName(name)));
      return !value;
    });

    const shortenLine = (line) => {
      const localName = namer(LOWER);
      const inner = new Set(line.match(declared)?.slice(1));
      const isStruct = line.startsWith("struct ");
      return line.replace(WORD, (word, at) => {
        if (line[at - 1] === "." || (isStruct && inner.has(word))) return memberNames.get(word) ?? word;
        const isLocal = inner.has(word) && !word.startsWith("_bind") && line[at + word.length] !== "(";
        return globals.get(word) ?? (isLocal ? localName(word) : word);
      });
    };
    return lines.map(shortenLine).join("\n");
  };
}
