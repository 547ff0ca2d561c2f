import { entrants, isCutaway, modes, scenes } from "./catalog.js";
import { likeness } from "./pictures.js";

/** An entrant's frames of a mode are spread over this many turns. */
const TURNS = 3;

/** Between them, these modes have every camera and cut that a part could go missing from. */
const PART_MODES = ["plain", "inside", "cut"];

/**
 * Runs one scene. Its entrants are open side by side, each in its own page, load it once, and take turns in each mode.
 *
 * `host` is what differs between the command and the benchmark's page:
 *   openPage()                        a page of trial.html, as `{ call(name, ...args), close() }`
 *   record({ scene, entrant, mode, ...figures })   adds to a result; with no mode, to that of the scene as a whole
 * and, if it keeps files:
 *   keepPicture(name, png)
 *   recall(scene), remember(scene, file)           which of its files xeokit draws faster
 */
export class Contest {
  #players = [];

  constructor(scene, settings, host) {
    Object.assign(this, { scene, settings, host });
  }

  async run() {
    const { format, boxes, modes: offered = Object.keys(modes) } = scenes[this.scene];
    const names = this.settings.entrants.filter((name) => format in entrants[name].reads);
    const chosenModes = offered.filter((mode) => this.settings.modes.includes(mode));
    try {
      // Building is timed, so it is done one at a time. Loading is not.
      if (boxes) for (const name of names) await this.#join(name);
      else await this.#loadAll(names, format);
      for (const mode of chosenModes) await this.#runMode(mode);
      if (boxes) await this.#measureScale();
      else if (this.#wants("audit")) await this.#auditParts(chosenModes);
    } finally {
      await Promise.all(this.#players.map(({ page }) => page.close()));
    }
    if (this.scene === "tower" && this.#wants("pauses")) await this.#measurePauses(names.filter(isCutaway));
  }

  #wants(step) {
    return !this.settings.skip.includes(step);
  }

  async #loadAll(names, format) {
    const known = format === "gltf" && names.includes("xeokit") ? await this.host.recall?.(this.scene) : "xkt";
    const filesOf = (name) => (name !== "xeokit" ? [entrants[name].reads[format]] : known ? [known] : ["xkt", "glb"]);
    await Promise.all(names.flatMap((name) => filesOf(name).map((file) => this.#join(name, file))));
    const rivals = this.#players.filter(({ entrant }) => entrant === "xeokit");
    if (rivals.length > 1) await this.#keepFaster(rivals);
    this.#players.sort((a, b) => names.indexOf(a.entrant) - names.indexOf(b.entrant));
    for (const player of this.#players) this.#record(player, null, { file: player.file });
  }

  /** xeokit batches what its glTF loader reads, and instances what repeats in an XKT. Either may draw faster. */
  async #keepFaster(rivals) {
    await this.#eachAtOnce(rivals, null, ({ page }) => page.call("enter", "edges"));
    const times = await this.#takeTurns(rivals, null);
    if (times.size < rivals.length) return;
    const [winner, loser] = rivals.toSorted((a, b) => times.get(a).frameMs - times.get(b).frameMs);
    this.#record(winner, null, {
      raceMs: Object.fromEntries(rivals.map((each) => [each.file, times.get(each).frameMs])),
    });
    await this.host.remember?.(this.scene, winner.file);
    await this.#dismiss(loser);
  }

  async #join(entrant, file) {
    const player = { entrant, file, page: await this.host.openPage() };
    this.#players.push(player);
    await this.#attempt(player, null, async ({ page }) => {
      await page.call("open", { ...this.settings, scene: this.scene, entrant });
      this.#record(player, null, await (file ? page.call("load", file) : page.call("build")));
    });
  }

  async #runMode(mode) {
    const players = this.#players.filter(({ entrant }) => entrants[entrant].modes.includes(mode));
    const entries = await this.#eachAtOnce(players, mode, ({ page }) => page.call("enter", mode));
    const times = await this.#takeTurns(players, mode);
    const reference = [...entries.keys()].find(({ entrant }) => !isCutaway(entrant)) ?? [...entries.keys()][0];
    for (const [player, { counters, outline, png }] of entries) {
      const compared = { comparedWith: reference.entrant, ...likeness(outline, entries.get(reference).outline) };
      this.#record(player, mode, { ...counters, ...times.get(player), ...compared, pngs: { "": png } });
    }
    const ours = players.filter(({ entrant }) => isCutaway(entrant));
    await this.#eachAtOnce(ours, mode, async (player) =>
      this.#record(player, mode, await player.page.call("auditMotion", this.#wants("audit"))),
    );
  }

  /** The mean of each figure over a player's frames. A player that has used up its time sits out the later turns. */
  async #takeTurns(players, mode) {
    const { frames, seconds } = this.settings;
    const samples = new Map(players.map((player) => [player, []]));
    for (let turn = 1; turn <= TURNS; turn++) {
      for (const [player, taken] of samples) {
        const framesLeft = Math.ceil((frames * turn) / TURNS) - taken.length;
        const spent = taken.reduce((total, { frameMs }) => total + frameMs, 0);
        if (framesLeft === 0 || spent >= seconds * 1000) continue;
        const more = await this.#attempt(player, mode, ({ page }) =>
          page.call("takeTurn", framesLeft, (seconds * 1000) / TURNS),
        );
        if (more) taken.push(...more);
        else samples.delete(player);
      }
    }
    return new Map([...samples].map(([player, taken]) => [player, summarize(taken)]));
  }

  async #auditParts(chosenModes) {
    const ours = this.#players.filter(({ entrant }) => isCutaway(entrant));
    for (const mode of chosenModes.filter((name) => PART_MODES.includes(name))) {
      await this.#eachAtOnce(ours, mode, async (player) =>
        this.#record(player, mode, await player.page.call("auditParts", mode)),
      );
    }
  }

  async #measureScale() {
    const steps = [
      this.#wants("picks") && "timePicks",
      this.scene === "tower" && this.#wants("changes") && "timeChanges",
    ];
    for (const step of steps.filter(Boolean)) {
      for (const player of [...this.#players]) {
        await this.#attempt(player, null, async ({ page }) => this.#record(player, null, await page.call(step)));
      }
    }
  }

  /** Edges and ghosts share some of their set-up, so each is turned on in a page that has had neither. */
  async #measurePauses(names) {
    for (const entrant of names) {
      for (const name of ["edges", "ghosted"]) {
        const player = { entrant, page: await this.host.openPage() };
        this.#players = [player];
        await this.#attempt(player, null, async ({ page }) => {
          await page.call("open", { ...this.settings, scene: this.scene, entrant });
          await page.call("build");
          this.#record(player, null, await page.call("timeFirstUse", name));
          await this.#dismiss(player);
        });
      }
    }
  }

  /** For steps that are not timed. It gives the outcome of each player that did not fail. */
  async #eachAtOnce(players, mode, step) {
    const outcomes = await Promise.all(players.map((player) => this.#attempt(player, mode, step)));
    return new Map(players.map((player, i) => [player, outcomes[i]]).filter(([, outcome]) => outcome));
  }

  /** A player that fails is out of this scene, and the others go on. */
  async #attempt(player, mode, step) {
    if (!this.#players.includes(player)) return undefined;
    try {
      return await step(player);
    } catch (error) {
      this.#record(player, mode, { error: error.message });
      return void (await this.#dismiss(player));
    }
  }

  async #dismiss(player) {
    this.#players = this.#players.filter((other) => other !== player);
    await player.page.close();
  }

  #record({ entrant }, mode, { pngs = {}, ...figures }) {
    const { scene, host } = this;
    host.record({ scene, entrant, mode, ...figures });
    for (const [kind, png] of Object.entries(pngs))
      host.keepPicture?.([scene, mode, entrant, kind].filter(Boolean).join("-"), png);
  }
}

function summarize(samples) {
  const summary = { frames: samples.length, frameTimes: samples.map(({ frameMs }) => frameMs) };
  for (const [name, value] of Object.entries(samples[0])) {
    if (typeof value === "number")
      summary[name] = samples.reduce((total, each) => total + each[name], 0) / samples.length;
  }
  return summary;
}
