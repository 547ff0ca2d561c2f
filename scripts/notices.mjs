import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./paths.mjs";

/** Works that a package carries under a licence that it does not include. */
const carried = {
  draco3dgltf: { work: "Draco, by the Draco Authors (https://github.com/google/draco)", licence: "Apache-2.0" },
  "@loaders.gl/textures": {
    work: "Basis Universal, by Binomial LLC (https://github.com/BinomialLLC/basis_universal)",
    licence: "Apache-2.0",
  },
  "occt-import-js": {
    work: "Open CASCADE Technology 7.6, by Open Cascade SAS (https://github.com/Open-Cascade-SAS/OCCT)",
    licence: "OCCT",
  },
};

/** The notices of every package that one of these files belongs to. */
export function noticesFor(files) {
  const folderOf = (file) => /(\w:)?\/(.*\/)?node_modules[^/]*\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0];
  const folders = new Set(files.map(folderOf).filter(Boolean));
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  return ["The files in this folder hold code from these packages.", ...notices].join(`\n\n${"=".repeat(80)}\n`) + "\n";
}

function noticeOf(folder) {
  const { name, version, license, repository } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (name in carried) texts.push(`It holds ${carried[name].work}:`, standardText(carried[name].licence, name));
  if (texts.length === 0 && license !== "Public Domain") texts.push(standardText(license, name));
  const source = repository?.url ?? repository ?? `the npm package ${name}`;
  return [`${name} ${version} (${license})\nSource: ${source}`, ...texts].join("\n\n");
}

function standardText(licence, name) {
  const path = join(root, `scripts/licences/${licence}.txt`);
  if (!existsSync(path)) throw new Error(`${name} is bundled but has no licence file: put its licence into ${path}`);
  return readFileSync(path, "utf8").trim();
}
