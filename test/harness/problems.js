let problems = [];
let expected = [];

/** What browsers say of their own accord about things that are no fault. */
const noise =
  /Failed to load resource|GPU stall due to ReadPixels|CONTEXT_LOST_WEBGL|No available adapters|Failed to create WebGPU Context Provider|willReadFrequently/;

/** Records a page's uncaught errors, console errors and unknown options, and the browser's own warnings, such as GL's. */
export function watchForProblems(page) {
  page.on("pageerror", (error) => problems.push(`Uncaught: ${error?.message ?? error}`));
  page.on("console", (message) => {
    const [type, text] = [message.type(), message.text()];
    const isBrowsers = message.args().length === 0;
    if (isBrowsers && noise.test(text)) return;
    const isFault = type === "warn" && (isBrowsers || text.includes(": unknown option "));
    if (type === "error" || isFault) problems.push(text);
    else if (type === "log") console.log(text);
  });
}

/** Lets this test cause errors that match, and fails it if there is none. */
export function expectProblem(pattern) {
  expected.push({ pattern, required: true });
}

/** Lets this test cause errors that match: for those that only some browsers report. */
export function allowProblem(pattern) {
  expected.push({ pattern, required: false });
}

export function forgetProblems() {
  [problems, expected] = [[], []];
}

export function checkProblems() {
  const matches = (text, pattern) => (typeof pattern === "string" ? text.includes(pattern) : pattern.test(text));
  const unexpected = new Set(problems.filter((text) => !expected.some(({ pattern }) => matches(text, pattern))));
  const missing = expected.filter(({ pattern, required }) => required && !problems.some((x) => matches(x, pattern)));
  forgetProblems();
  if (unexpected.size > 0) throw new Error(`The page reported:\n${[...unexpected].slice(0, 10).join("\n")}`);
  if (missing.length > 0) throw new Error(`The page did not report ${missing[0].pattern}`);
}
