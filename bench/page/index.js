import { defaults, planTrials } from "./catalog.js";
import { describeHardware } from "./hardware.js";
import { checkResults, formatReport } from "./report.js";

const form = document.querySelector("form");
const offered = await (await fetch("/choices")).json();

function addInput(group, label, properties) {
  const element = document.createElement("label");
  const input = Object.assign(document.createElement("input"), properties);
  element.append(input, ` ${label}`);
  form.elements[group].append(element);
}

for (const group of ["entrants", "scenes"]) {
  for (const value of offered[group])
    addInput(group, value, { type: "checkbox", name: `${group}[]`, value, checked: true });
}
for (const name in defaults) addInput("numbers", name, { type: "number", name, value: offered[name], min: 1 });

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const data = new FormData(form);
  const settings = Object.fromEntries(Object.keys(defaults).map((name) => [name, Number(data.get(name))]));
  const { run, status } = form.elements;
  const results = [];
  run.disabled = true;
  for (const trial of planTrials(data.getAll("scenes[]"), data.getAll("entrants[]"))) {
    status.value = `${trial.entrant} on ${trial.scene}...`;
    results.push(await runInFrame({ ...settings, ...trial }).catch((error) => ({ ...trial, error: error.message })));
    document.querySelector("pre").textContent = formatReport(checkResults(results));
  }
  const json = JSON.stringify(
    { hardware: await describeHardware(), settings, results: checkResults(results) },
    null,
    2,
  );
  Object.assign(form.querySelector("a"), { href: URL.createObjectURL(new Blob([json])), hidden: false });
  status.value = "Done.";
  run.disabled = false;
});

/** Removing the frame ends the entrant's render loop and frees its context. */
async function runInFrame(settings) {
  const { width, height } = settings;
  const frame = Object.assign(document.createElement("iframe"), { src: "trial.html", width, height });
  form.after(frame);
  try {
    await new Promise((resolve) => frame.addEventListener("load", resolve));
    // A copy, which does not keep the frame's heap alive.
    return structuredClone(await frame.contentWindow.runTrial(settings));
  } finally {
    frame.remove();
  }
}
