/** Numbers that TypeScript and the shaders share. The build makes each a WGSL constant, so this file imports nothing. */

// The passes that draw a row.
export const IN_OPAQUE = 1 << 0;
export const IN_BLENDED = 1 << 1;
export const IN_GHOST = 1 << 2;
export const IN_HIGHLIGHT = 1 << 3;
export const IN_SELECTED = 1 << 4;
export const IN_EDGES = 1 << 5;
export const IN_OUTLINE = 1 << 6;
export const IN_SHADOW = 1 << 7;
export const IN_PICK = 1 << 8;

// How they draw it.
export const IS_CLIPPABLE = 1 << 9;
export const IS_SHADOWED = 1 << 10;
export const IS_TINTED = 1 << 11;

/** One word holds a row's flags, and above them its material. */
export const FLAG_BITS = 12;

/** A flag that only the CPU has: the row's matrix is more than a move within the cell at the origin. */
export const IS_TURNED = 1 << FLAG_BITS;

/** Tables are textures, with this many rows side by side on each line. */
export const ROWS_PER_LINE = 512;

/** A matrix's three rows, each ending with the cell of the translation. */
export const MATRIX_TEXELS = 3;

/** The tint and the first two styles; the other three styles. A state is one texel: the offset from the cell, and the word. */
export const LOOK_TEXELS = 2;

/** The side of a cell, in world units. A float offset within one is exact to a thirty-thousandth of a unit. */
export const CELL_SIZE = 1024;

// The styles of a row.
export const EDGE_STYLE = 0;
export const OUTLINE_STYLE = 1;
export const GHOST_STYLE = 2;
export const HIGHLIGHT_STYLE = 3;
export const SELECTED_STYLE = 4;
export const STYLE_COUNT = 5;

export const MATERIAL_TEXELS = 8;

// The texels of a surface in the material table.
export const COLOR_AND_ALPHA = 0;
export const EMISSIVE_AND_ROUGHNESS = 1;
export const SPECULAR_AND_METALLIC = 2;
export const AMBIENT_AND_REFLECTIVITY = 3;
/** Alpha cutoff, line width, point size, specular strength. */
export const SURFACE_SIZES = 4;
/** Normal scale, occlusion strength, clearcoat, clearcoat roughness. */
export const SURFACE_COAT = 5;
export const SHEEN_AND_ROUGHNESS = 6;
export const SURFACE_TRANSMISSION = 7;
/** In its place, all of a Lambert surface: its colour and its ambient colour in 16 bits each, then whether it glows. */
export const MATT_COLORS = 7;

// The texels of a style in the material table: three inks as RGBA, then the fill's class and the other two's widths.
export const FILL_COLOR = 0;
export const EDGE_COLOR = 1;
export const VERTEX_COLOR = 2;
export const STYLE_SIZES = 3;

// A fill's class, which decides the pipeline that draws it.
export const FILL_SOLID = 1;
export const FILL_TWO_SIDED = 2;

// How a row follows the camera.
export const FACES_CAMERA = 1;
export const TURNS_TO_CAMERA = 2;
export const MOVES_WITH_CAMERA = 4;

export const SHADING_UNLIT = 0;
export const SHADING_LAMBERT = 1;
export const SHADING_PHONG = 2;
export const SHADING_METALLIC = 3;
export const SHADING_SPECULAR = 4;

/** A stroke is two texels, its ends, the first with its row; and a third with their colours where it has any. */
export const STROKE_TEXELS_PER_LINE = 4096;

export const MAX_CLIPS = 32;
export const MAX_LIGHTS = 32;
export const MAX_MAPS = 8;
export const MAX_SHADOW_MAPS = 32;
export const CASCADES = 3;

/** What the pick pass writes where caps overlap: no row, though it hides what lies behind. */
export const UNKNOWN_ROW = 0xffffff;

/** Lines and points are picked within this many CSS pixels of their middles, or within their own width. */
export const PICK_REACH = 4;

/** A stroke is drawn nearer than it is by this many times its half width, so that the faces beside it do not hide it. */
export const STROKE_LIFT = 3;

// What a draw writes.
/** The lit material. */
export const MODE_SHADED = 0;
/** One ink of a style. */
export const MODE_STYLED = 1;
export const MODE_DEPTH = 2;
/** The row's number, or its style's, as three bytes. */
export const MODE_ROW_ID = 3;
export const MODE_STYLE_ID = 4;
/** The row's colour, or its number: added for a back face and taken away for a front face. */
export const MODE_COUNT_COLOR = 5;
export const MODE_COUNT_ROW = 6;

// How a colour reaches its target.
export const OUTPUT_OPAQUE = 0;
export const OUTPUT_PREMULTIPLIED = 1;
export const OUTPUT_WEIGHTED = 2;

/** A chunk, for occlusion culling: its cell and flags; its box's two corners, with its first slot and their number. */
export const CHUNK_TEXELS = 3;

/** Each level of the depth pyramid has tiles this many times as wide as the level before. */
export const PYRAMID_STEP = 4;

/** A flag of a chunk, beside those of its rows: its parts show only within their boxes. */
export const CHUNK_IS_BOUNDED = 1 << FLAG_BITS;

/** A slot of a batch: the middle of its shape's box, with its row; the box's half size, with its number of indices. */
export const SLOT_TEXELS = 2;

// The phases of GPU-driven culling.
export const PHASE_EARLY = 0;
export const PHASE_LATE = 1;
export const PHASE_EDGES = 2;
export const PHASES = 3;
