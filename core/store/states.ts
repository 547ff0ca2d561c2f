import * as L from "./layout";

/** The switches of an object, as the bits of one number. */
export const STATE = {
  visible: 1 << 0,
  culled: 1 << 1,
  ghosted: 1 << 2,
  highlighted: 1 << 3,
  selected: 1 << 4,
  edges: 1 << 5,
  outlined: 1 << 6,
  pickable: 1 << 7,
  clippable: 1 << 8,
  collidable: 1 << 9,
  castShadow: 1 << 10,
  receiveShadow: 1 << 11,
} as const;

/** What a row's colorize and opacity come to. These bits lie beside its switches. */
export const TINTED = 1 << 12;
export const FADED = 1 << 13;
export const CLEAR = 1 << 14;
export const TINT_STATES = TINTED | FADED | CLEAR;

/** Whether its matrix is more than a move within the cell at the origin. */
export const TURNED = 1 << 15;

export type StateName = keyof typeof STATE;

export const DEFAULT_STATES =
  STATE.visible | STATE.pickable | STATE.clippable | STATE.collidable | STATE.castShadow | STATE.receiveShadow;

/** The flags of a row: the one place that says what each combination of switches draws. */
export function flagsOf(states: number, blended: boolean): number {
  if ((states & (STATE.visible | STATE.culled)) !== STATE.visible) return 0;
  let flags = (states & TINTED ? L.IS_TINTED : 0) | (states & TURNED ? L.IS_TURNED : 0);
  if (states & STATE.ghosted) {
    flags |= L.IN_GHOST;
  } else {
    if (!blended && !(states & FADED)) flags |= L.IN_OPAQUE | (states & STATE.castShadow ? L.IN_SHADOW : 0);
    else if (!(states & CLEAR)) flags |= L.IN_BLENDED;
    if (states & STATE.edges) flags |= L.IN_EDGES;
  }
  if (states & STATE.highlighted) flags |= L.IN_HIGHLIGHT;
  if (states & STATE.selected) flags |= L.IN_SELECTED;
  if (states & STATE.outlined) flags |= L.IN_OUTLINE;
  if (states & STATE.pickable) flags |= L.IN_PICK;
  if (states & STATE.clippable) flags |= L.IS_CLIPPABLE;
  if (states & STATE.receiveShadow) flags |= L.IS_SHADOWED;
  return flags;
}
