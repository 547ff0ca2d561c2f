import type { Backend } from "cutaway";
import type { Finding } from "./examine";

export const BACKEND_NAMES: Record<Backend, string> = { webgpu: "WebGPU", webgl2: "WebGL2" };

/** The outcome of a whole examination, in a sentence. */
export function verdictOf(findings: readonly Finding[]): { outcome: "pass" | "fail"; text: string } {
  const count = (wanted: Finding["outcome"]): number => findings.filter(({ outcome }) => outcome === wanted).length;
  const [passed, failed] = [count("pass"), count("fail")];
  if (failed > 0) return { outcome: "fail", text: `${failed} of ${passed + failed} checks failed.` };
  if (passed === 0) return { outcome: "fail", text: "This browser offers neither WebGPU nor WebGL2." };
  const missing = findings.find(({ outcome }) => outcome === "unavailable");
  const remark = missing ? ` ${BACKEND_NAMES[missing.backend]} is not available here.` : "";
  return { outcome: "pass", text: `All ${passed} checks passed.${remark}` };
}

/** Plain text for a bug report. `facts` come first, a line each. */
export function reportOf(facts: Record<string, string>, findings: readonly Finding[]): string {
  const lines = Object.entries(facts).map(([name, value]) => `${name}: ${value}`);
  findings.forEach(({ backend, feature, outcome, detail }, index) => {
    if (backend !== findings[index - 1]?.backend) lines.push("", BACKEND_NAMES[backend]);
    if (outcome === "unavailable" && !detail) return;
    lines.push(`  ${outcome === "fail" ? "FAIL" : outcome}  ${feature}${detail ? `: ${detail}` : ""}`);
  });
  return `${lines.join("\n")}\n`;
}
