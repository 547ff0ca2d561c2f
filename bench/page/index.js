import { defaults } from "./catalog.js";
import { Contest } from "./contest.js";
import { describeHardware } from "./hardware.js";
import { formatReport, listFaults } from "./report.js";
import { Results } from "./results.js";

const form = document.querySelector("form");
const offered = await (await fetch("/choices")).json();
const groups = ["entrants", "scenes", "modes"];

function addInput(group, label, properties) {
  const element = document.createElement("label");
  const input = Object.assign(document.createElement("input"), properties);
  element.append(input, ` ${label}`);
  form.elements[group].append(element);
}

for (const group of groups) {
  for (const value of offered[group])
    addInput(group, value, { type: "checkbox", name: `${group}[]`, value, checked: true });
}
for (const name in defaults) addInput("numbers", name, { type: "number", name, value: offered[name], min: 1 });

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const data = new FormData(form);
  const settings = Object.fromEntries([
    ["skip", offered.skip],
    ...Object.keys(defaults).map((name) => [name, Number(data.get(name))]),
    ...groups.map((group) => [group, data.getAll(`${group}[]`)]),
  ]);
  const results = new Results();
  const host = {
    openPage: () => openFrame(settings),
    record(figures) {
      results.record(figures);
      document.querySelector("pre").textContent = [formatReport(results), ...listFaults(results)].join("\n\n");
    },
  };
  const { run, status } = form.elements;
  run.disabled = true;
  for (const scene of settings.scenes) {
    status.value = `Running ${scene}...`;
    await new Contest(scene, settings, host).run();
  }
  const json = JSON.stringify({ hardware: await describeHardware(), settings, results: results.all }, null, 2);
  Object.assign(form.querySelector("a"), { href: URL.createObjectURL(new Blob([json])), hidden: false });
  status.value = "Done.";
  run.disabled = false;
});

async function openFrame({ width, height }) {
  const frame = Object.assign(document.createElement("iframe"), { src: "trial.html", width, height });
  document.querySelector("#stage").append(frame);
  await new Promise((resolve) => frame.addEventListener("load", resolve));
  return {
    // A copy, which does not keep the frame's heap alive.
    call: async (...args) => structuredClone(await frame.contentWindow.callTrial(...args)),
    close: () => frame.remove(),
  };
}
