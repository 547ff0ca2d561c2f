/** What a compiler's report says, without its quotation of text that the user has never seen. */
export interface Report {
  line: number | null;
  cause: string;
}

/** Reads the reports of naga, of glsl/translate.ts and of browsers. Any other is passed on whole. */
export function readReport(report: string): Report {
  const [, line, cause] = /(?:^|\s|wgsl):(\d+):\d+(?::| error:) (.*)/.exec(report) ?? [];
  if (line) return { line: Number(line), cause };
  if (!report.includes("┌─")) return { line: null, cause: report.replace(/^error: /, "").trim() };

  const [first] = report.split(/\n(?=error: )/);
  // naga marks the function, then the statement and the expression at fault.
  const marked = [...first.matchAll(/^ *(\d+) │.*\n *│[ │]*\^+ ?(.*)/gm)].at(-1);
  const headline = /error: (.*)/.exec(first)?.[1] ?? "";
  const notes = [...first.matchAll(/^ *= (.*)/gm)].map(([, note]) => note);
  const said = / is invalid$/.test(headline) && notes.length > 0 ? notes.slice(-1) : [headline, ...notes];
  return { line: Number(marked?.[1] ?? /sl:(\d+):/.exec(first)?.[1]) || null, cause: plainly(said.join("; ")) };
}

/** naga shows types and expressions as it holds them. */
function plainly(cause: string): string {
  const sizes: Record<string, number> = { Bi: 2, Tri: 3, Quad: 4 };
  return cause
    .replace(/Scalar \{ kind: (\w+), width: \d \}/g, (_, kind: string) => kind.toLowerCase().replace("sint", "int"))
    .replace(/Scalar\((\w+)\)/g, "$1")
    .replace(/Vector \{ size: (\w+), scalar: (\w+) \}/g, (_, size: string, kind: string) => `${kind} vec${sizes[size]}`)
    .replace(/Matrix \{ columns: (\w+), rows: (\w+)[^}]*\}/g, (_, c: string, r: string) => `mat${sizes[c]}x${sizes[r]}`)
    .replace(/\[\d+\] \(of type ([^()]*)\)/g, "$1")
    .replace(/The type of \[\d+\] doesn't match the type stored in \[\d+\]/, "the value is not of the variable's type");
}
