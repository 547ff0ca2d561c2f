import { Annotation, type BCFTopic, locateViewpoint } from "cutaway";
import { onRefresh } from "../ui/commands";
import type { Workspace } from "../workspace";
import type { Notebook } from "./notebook";

/** More would cover the model. The open note has its pin whatever its number. */
const MOST_PINS = 100;

/** Marks on the model where each note is, with its number in the list. */
export function showPins(
  workspace: Workspace,
  notebook: Notebook,
  areWanted: () => boolean,
  open: (note: BCFTopic) => void,
): void {
  const { scene } = workspace;
  let pins: Annotation[] = [];
  /** What the pins were made from. Null if the models have moved since. */
  let shown: unknown[] | null = [];

  const place = async (from: unknown[], notes: BCFTopic[]): Promise<void> => {
    const points = await Promise.all(
      notes.map(({ viewpoints: [first], files }) => first && locateViewpoint(scene, first, { files })),
    );
    if (shown !== from) return;
    for (const pin of pins) pin.destroy();
    pins = notes.flatMap((note, i) => {
      const worldPos = points[i];
      if (!worldPos) return [];
      const glyph = String(notebook.notes.indexOf(note) + 1);
      const pin = new Annotation(scene, { worldPos, glyph, title: `Note ${glyph}: ${note.title}`, labelShown: false });
      pin.on("pinClicked", () => open(note));
      return pin;
    });
  };

  workspace.on(["models", "view"], () => (shown = null));
  onRefresh(() => {
    const { notes, current } = notebook;
    const from = areWanted() && workspace.models.length > 0 ? [notes, current] : [];
    if (shown?.length === from.length && from.every((each, i) => each === shown?.[i])) return;
    void place((shown = from), from.length > 0 ? notes.filter((note, i) => i < MOST_PINS || note === current) : []);
  });
}
