/** Numbers that TypeScript and the shaders share. The build makes each a WGSL constant, so this file imports nothing. */

// The draw lists that a row is in.
export const IN_OPAQUE = 1 << 0;
export const IN_BLENDED = 1 << 1;
export const IN_GHOST = 1 << 2;
export const IN_HIGHLIGHT = 1 << 3;
export const IN_SELECTED = 1 << 4;
export const IN_EDGES = 1 << 5;
export const IN_OUTLINE = 1 << 6;
export const IN_SHADOW = 1 << 7;
export const IN_PICK = 1 << 8;

// How it is drawn.
export const IS_CLIPPABLE = 1 << 9;
export const IS_SHADOWED = 1 << 10;
export const IS_TINTED = 1 << 11;

/** One word holds a row's flags, and above them its material. */
export const FLAG_BITS = 12;

/** A flag that only the CPU has: the row's matrix is more than a move within the cell at the origin. */
export const IS_TURNED = 1 << FLAG_BITS;

/** Tables are textures, with this many rows side by side on each line. */
export const ROWS_PER_LINE = 512;

/** Fewer, so that a line fits in the 2,048 texels that every device allows. */
export const MATERIALS_PER_LINE = 128;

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

export const MATERIAL_TEXELS = 11;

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
/** Index of refraction, thickness, nothing, transmission. */
export const SURFACE_TRANSMISSION = 7;
/** What a volume absorbs of each colour, per unit of length. */
export const SURFACE_ABSORPTION = 8;
/** The cosine and the sine of its rotation, and its strength. */
export const SURFACE_ANISOTROPY = 9;
/** A thin film's index of refraction, its least and greatest thickness, and its strength. */
export const SURFACE_FILM = 10;

// The texels of a style in the material table: its fill, edges and vertices as RGBA, then the fill's class and the other two's widths.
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

/**
 * A stroke is two texels, its ends. The first also has its row, and above that an edge's feature size; the second the
 * tangents of an edge's two faces. A third texel has the colours of the ends, where there are any.
 */
export const STROKE_TEXELS_PER_LINE = 2048;
export const ROW_BITS = 24;

/** A feature size is one byte: 128, and this many more for each doubling. */
export const FEATURE_STEPS_PER_OCTAVE = 4;

/** Edges fade in as the faces beside them grow from the first width to the second, in CSS pixels. */
export const EDGE_FADE_START = 1.5;
export const EDGE_FADE_END = 4;

/** A ghost's edges show through other ghosts as their faces grow from this width to twice that, in CSS pixels. */
export const GHOST_OUTLINE_SIZE = 12;

// Which edges a draw shows.
export const ALL_EDGES = 0;
/** All that are not too fine for the screen. */
export const RESOLVED_EDGES = 1;
/** Those in two shares, by GHOST_OUTLINE_SIZE. */
export const COARSE_EDGES = 2;
export const FINE_EDGES = 3;

export const MAX_CLIPS = 32;
export const MAX_LIGHTS = 32;
export const MAX_MAPS = 8;
export const MAX_SHADOW_MAPS = 32;
export const CASCADES = 3;

/** Lines and points are picked within this many CSS pixels of their middles, or within their own width. */
export const PICK_REACH = 4;

/** A stroke is drawn nearer than it is by at most this many half widths, so that the faces beside it do not hide it. */
export const STROKE_LIFT = 5;

// What a draw writes.
/** The lit material. */
export const MODE_SHADED = 0;
/** One colour of a style. */
export const MODE_STYLED = 1;
export const MODE_DEPTH = 2;
/** The row's number, or its style's, as three bytes. */
export const MODE_ROW_ID = 3;
export const MODE_STYLE_ID = 4;
/** The number 1, to add up. */
export const MODE_COUNT = 5;
/** The colour of a cap, on the back faces that a cut lays open. */
export const MODE_CAP = 6;

/** Transparent surfaces are blended in this many depth layers: the nearest three, and then all the others. */
export const DEPTH_LAYERS = 4;

/** Each level of the Hi-Z pyramid has tiles this many times as wide as the level before. */
export const HI_Z_STEP = 4;

/** A slot of a batch: the middle of its shape's box, with its row; the box's half size, with 1 if it can be culled. */
export const SLOT_TEXELS = 2;

/** Culling keeps a bit for each slot, and every batch starts at a whole word. */
export const SLOTS_PER_WORD = 32;

/** The levels of detail of a batch, the true geometry included. */
export const MAX_LEVELS = 8;

// What compaction copies for a chosen part: its indices, those of its strokes' quads, its row as an instance; or
// nothing, for the only part of a batch.
export const COPY_INDICES = 0;
export const COPY_QUADS = 1;
export const COPY_ROWS = 2;
export const COPY_NOTHING = 3;
