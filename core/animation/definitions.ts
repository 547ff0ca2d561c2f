/** Reads the JSON and XML files in which CubicVR describes things, as plain objects. */

/** JSON or XML as an object. Any other text is given back. */
export function parseDefinition(text: string, name = "The text"): unknown {
  try {
    if (/^\s*[{[]/.test(text)) return JSON.parse(text.trim());
    return /^\s*</.test(text) ? parseXml(text.trim()) : text;
  } catch (cause) {
    throw new Error(`${name} is not valid JSON or XML: ${(cause as Error).message}`, { cause });
  }
}

/** Reads text, the "#id" of an element that holds it or has a `src`, or a URL, which blocks the page until it is in. */
export function getDefinition(source: string): unknown {
  if (/^\s*[{[<]|\n/.test(source)) return parseDefinition(source);
  if (typeof document === "undefined") {
    throw new Error(`Cannot read "${source}" outside a page: pass its text, or use Motion.load`);
  }
  if (!source.startsWith("#")) return parseDefinition(fetchNow(source), source);
  const element = document.getElementById(source.slice(1));
  if (!element) throw new Error(`Cannot read "${source}": no element has that ID yet`);
  const url = element.getAttribute("src");
  return parseDefinition(url ? fetchNow(url) : (element.textContent ?? ""), url ?? source);
}

function fetchNow(url: string): string {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", url, false);
    request.send();
  } catch (cause) {
    throw new Error(`${url} could not be fetched (${(cause as Error).message})`, { cause });
  }
  if (request.status >= 400) throw new Error(`${url} could not be fetched (HTTP ${request.status})`);
  return request.responseText;
}

function parseXml(text: string): unknown {
  if (typeof DOMParser === "undefined") throw new Error("XML can be read only in a page; use JSON here");
  const xml = new DOMParser().parseFromString(text, "application/xml");
  const failure = xml.querySelector("parsererror");
  if (failure) throw new Error((failure.querySelector("div") ?? failure).textContent?.trim());
  return valueOf(xml.documentElement);
}

/** An element's children are its properties, and those that share a name make an array. */
function valueOf(element: Element): unknown {
  if (element.childElementCount === 0) return parseLeaf(element.textContent?.trim() ?? "");
  const byName = new Map<string, unknown[]>();
  for (const child of element.children) {
    if (!byName.has(child.localName)) byName.set(child.localName, []);
    byName.get(child.localName)?.push(valueOf(child));
  }
  return Object.fromEntries([...byName].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}

/** Numbers are parted by spaces or commas. */
function parseLeaf(text: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  const numbers = text.split(/[\s,]+/).map(Number);
  if (!text || numbers.some(Number.isNaN)) return text;
  return numbers.length > 1 ? numbers : numbers[0];
}
