// The thread in which "cutaway convert" reads and converts. It writes nothing.
import { openAsBlob } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { convert } from "../dist/convert.js";
import { findModels } from "../dist/cutaway.js";
import { ModelFiles } from "./model-files.js";

const { paths, settings, fileOptions } = workerData;
const inputs = [];
let sourceBytes = 0;
for (const path of paths) {
  const model = new ModelFiles(path);
  const source = new Map();
  for (const [name, file] of [[model.name, path], ...(await model.related())]) source.set(name, await openAsBlob(file));
  for (const { size } of source.values()) sourceBytes += size;
  // An archive may hold several models.
  const held = await findModels([[model.name, source.get(model.name)]]);
  for (const main of held.length > 0 ? held : [model.name]) inputs.push({ source, main, ...fileOptions });
}

const result = await convert(inputs, {
  ...settings,
  onProgress: (progress) => parentPort.postMessage({ progress }),
  onWarning: (warning) => parentPort.postMessage({ warning }),
});
const buffers = new Set([...result.files.values()].map(({ buffer }) => buffer));
parentPort.postMessage({ result: { ...result, sourceBytes } }, [...buffers]);
