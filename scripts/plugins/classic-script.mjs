/**
 * Makes a classic script that defines a global, its source's default export, at once and still loads its lazy chunks
 * from beside itself. The chunks are classic scripts too, in rollup's "system" format, so that they load from `file:`
 * pages and other origins.
 */
export function classicScript(globalName, source) {
  const entryId = `\0${globalName}`;
  return {
    name: "classic-script",
    options: (options) => ({ ...options, input: entryId, preserveEntrySignatures: "allow-extension" }),
    outputOptions: (options) => ({
      ...options,
      format: "system",
      entryFileNames: `${globalName}.js`,
      chunkFileNames: `${globalName}/[name]-[hash].js`,
      banner: "((System) => {",
      footer: ({ isEntry }) => `})(${isEntry ? `(${createLoader})("${globalName}.js")` : "document.currentScript"});`,
    }),
    resolveId: (id) => (id === entryId ? id : null),
    load: (id) =>
      id === entryId ? `import api from ${JSON.stringify(source)}; globalThis.${globalName} = api;` : null,
  };
}

/* global document */
/** Runs in the page. Chunks import each other without cycles, so each can wait for those that it imports. */
function createLoader(entryName) {
  const chunks = new Map();

  function declare(url, declaration) {
    const exports = {};
    const publish = (name, value) => {
      Object.assign(exports, typeof name === "string" ? { [name]: value } : name);
      return value;
    };
    return { exports, ...declaration(publish, { meta: { url }, import: (path) => load(path, url) }) };
  }

  async function fetchAndRun(url) {
    const script = document.createElement("script");
    const [imports, declaration] = await new Promise((resolve, reject) => {
      script.register = (...registration) => resolve(registration);
      script.onload = script.onerror = () => reject(new Error(`Could not load ${url}`));
      script.src = url;
      document.head.append(script);
    }).finally(() => script.remove());
    const { exports, setters, execute } = declare(url, declaration);
    (await Promise.all(imports.map((path) => load(path, url)))).forEach((imported, i) => setters[i]?.(imported));
    await execute();
    return exports;
  }

  function load(path, base) {
    const url = new URL(path, base).href;
    if (!chunks.has(url)) {
      const chunk = fetchAndRun(url);
      chunks.set(url, chunk);
      chunk.catch(() => chunks.delete(url));
    }
    return chunks.get(url);
  }

  return {
    register(_imports, declaration) {
      const url = document.currentScript?.src || document.baseURI;
      const { exports, execute } = declare(url, declaration);
      // The page may have renamed this script or given it a query string.
      chunks.set(new URL(entryName, url).href, Promise.resolve(exports));
      execute();
    },
  };
}
