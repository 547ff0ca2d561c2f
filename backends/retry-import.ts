/**
 * Firefox, and Chromium until lately, remember that a module failed to load and never fetch it again, so one moment
 * offline would cost a page a format for good. The build puts every `import()` through `retryImport`.
 */

/** An `import()` as bundlers leave it. Where a chunk holds several modules, `then` picks one. */
const IMPORT_CALL = /(?<!\.)\bimport\(\s*["'`](.+?)["'`]\s*\)(?:\.then\(.*?[\w$]\.([\w$]+))?/;
const IMPORTED_PATH = /(\bfrom\s*|\bimport\s*(\(\s*)?)["'`](\.{0,2}\/[^"'`\s]+)["'`]/g;

/** For each URL that the browser has given up on, one that gives the same module. */
const substitutes = new Map<string, Promise<string>>();
let attempts = 0;

/** Calls `load`, which holds one `import()` and lies in the module at `base`. */
export async function retryImport<T>(load: () => Promise<T>, base: string): Promise<T> {
  try {
    return await load();
  } catch (error) {
    // Only the function's text knows what a bundler has called the chunk. webpack's has no path, and retries by itself.
    const [, path, member] = IMPORT_CALL.exec(String(load)) ?? [];
    if (!path || !(error instanceof TypeError)) throw error;
    const url = new URL(path, base).href;
    try {
      if (!substitutes.has(url)) await fetchText(url);
      return await load().catch(async () => {
        const module = await importUrl(await substituteFor(url));
        return (member ? module[member] : module) as T;
      });
    } catch {
      throw error;
    }
  }
}

function importUrl(url: string): Promise<Record<string, unknown>> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ url);
}

async function fetchText(url: string): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: HTTP ${response.status}`);
  return response.text();
}

function substituteFor(url: string): Promise<string> {
  let substitute = substitutes.get(url);
  if (!substitute) {
    substitutes.set(url, (substitute = loadSubstitute(url)));
    substitute.catch(() => substitutes.delete(url));
  }
  return substitute;
}

/** A query string makes a URL new. If the module imports one that has failed, it takes a copy with other imports. */
async function loadSubstitute(url: string): Promise<string> {
  const text = await fetchText(url);
  const resolve = (path: string): string => new URL(path, url).href;
  const replaced = new Map<string, string>();
  for (const [, , isDynamic, path] of text.matchAll(IMPORTED_PATH)) {
    if (!isDynamic)
      await importUrl(resolve(path)).catch(async () => replaced.set(path, await substituteFor(resolve(path))));
  }
  let substitute = `${url}${url.includes("?") ? "&" : "?"}retry=${++attempts}`;
  if (replaced.size > 0) {
    const copy = text
      .replace(IMPORTED_PATH, (_, start, _call, path) => start + JSON.stringify(replaced.get(path) ?? resolve(path)))
      .replace(/\bimport\.meta\.url\b/g, () => JSON.stringify(url));
    substitute = URL.createObjectURL(new Blob([copy], { type: "text/javascript" }));
  }
  await importUrl(substitute);
  return substitute;
}
