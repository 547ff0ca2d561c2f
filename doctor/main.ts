/** The page that `cutaway doctor` serves: it checks every feature on the visitor's own device. */
import type { Backend } from "cutaway";
import { messageOf } from "../backends/errors";
import { describeDefault, examine, FEATURES, type Finding } from "./examine";
import { BACKEND_NAMES, reportOf, verdictOf } from "./report";

const BACKENDS = Object.keys(BACKEND_NAMES) as Backend[];
const LABELS = { pass: "Pass", fail: "Fail", unavailable: "Not available" };

const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const verdict = byId("verdict");
const results = byId<HTMLTableSectionElement>("results");
const report = byId<HTMLTextAreaElement>("report");
const copy = byId("copy");

function element(tag: string, textContent: string, className = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent, className });
}

function show({ backend, feature, outcome, detail, picture }: Finding): void {
  const cell = results.rows[FEATURES.indexOf(feature)].cells[1 + BACKENDS.indexOf(backend)];
  picture?.setAttribute("aria-hidden", "true");
  cell.append(picture ?? "", element("strong", LABELS[outcome], outcome), detail ? element("small", detail) : "");
}

async function copyReport(): Promise<void> {
  report.select();
  try {
    await navigator.clipboard.writeText(report.value);
    copy.textContent = "Copied";
  } catch {
    // There is no clipboard on an insecure origin.
    copy.textContent = "Selected: copy it by hand";
  }
}

async function main(): Promise<void> {
  for (const feature of FEATURES) {
    const heading = Object.assign(element("th", feature), { scope: "row" });
    results.insertRow().append(heading, ...BACKENDS.map(() => element("td", "")));
  }
  copy.addEventListener("click", () => void copyReport());

  const workbench = byId("workbench");
  const findings: Finding[] = [];
  const facts = {
    "Cutaway doctor": "unfinished",
    Version: document.documentElement.dataset.version ?? "unknown",
    Browser: navigator.userAgent,
    Screen: `${screen.width} x ${screen.height} at a pixel ratio of ${devicePixelRatio}`,
    "Default backend": await describeDefault(workbench),
  };
  for (const backend of BACKENDS) {
    verdict.textContent = `Checking ${BACKEND_NAMES[backend]}…`;
    for await (const finding of examine(backend, workbench)) {
      findings.push(finding);
      show(finding);
      // As it goes, since a device that hangs is the one most worth a report.
      report.value = reportOf(facts, findings);
    }
  }
  const { outcome, text } = verdictOf(findings);
  report.value = reportOf({ ...facts, "Cutaway doctor": text }, findings);
  Object.assign(verdict, { textContent: text, className: outcome });
}

main().catch((error) => {
  Object.assign(verdict, { textContent: `The checks stopped: ${messageOf(error)}`, className: "fail" });
});
