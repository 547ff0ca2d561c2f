// Makes one indirect draw of the parts of a batch that are not hidden, each at its level of detail (after Haar and
// Aaltonen, "GPU-Driven Rendering Pipelines", 2015). The parts keep their order, and so the picture stays steady.
// The three kernels run one after another, on groups of SLOTS_PER_WORD slots.
#include "lib/slots.wgsl"

// What holds for all the batches of a draw list.
struct CompactedList {
  flag: u32,
  // In CSS pixels: the error that a level may have, and the size below which a part is left out.
  tolerance: f32,
  smallestPart: f32,
  // Which of the totals it counts towards.
  total: u32,
}

struct CompactedBatch {
  // Of its levels of detail, in the world. Those that it lacks are endless.
  errors: array<vec4f, 2>,
  firstSlot: u32,
  slotCount: u32,
  copy: u32,
}

struct Group {
  // A bit for each part that is drawn, and four for each part's level.
  chosen: u32,
  levels: array<u32, 4>,
  finestLevel: u32,
  // The number of values that it copies; after the prefix sum, where they go.
  count: u32,
}

struct IndirectDraw {
  indexCount: u32,
  instanceCount: u32,
  firstIndex: u32,
  baseVertex: u32,
  firstInstance: u32,
}

@group(1) @binding(0) var<uniform> list: CompactedList;
@group(1) @binding(2) var hiddenBits: texture_2d<f32>;
// The indices that the frame draws, for its statistics.
@group(1) @binding(3) var<storage, read_write> totals: array<atomic<u32>>;

@group(2) @binding(0) var<uniform> batch: CompactedBatch;
// For each level: the first index of each slot, or of the one shape, and then the end.
@group(2) @binding(1) var<storage, read> starts: array<u32>;
@group(2) @binding(2) var<storage, read> source: array<u32>;
@group(2) @binding(3) var<storage, read_write> groups: array<Group>;
@group(2) @binding(4) var<storage, read_write> compacted: array<u32>;
@group(2) @binding(5) var<storage, read_write> draw: IndirectDraw;

fn hasOneShape() -> bool {
  return batch.copy >= COPY_ROWS;
}

// A part's first index at a level, and their number.
fn rangeOf(slot: u32, level: u32) -> vec2u {
  let at = select(level * (batch.slotCount + 1u) + slot, level * 2u, hasOneShape());
  return vec2u(starts[at], starts[at + 1u] - starts[at]);
}

fn hiddenWord(index: u32) -> u32 {
  let perLine = ROWS_PER_LINE / SLOTS_PER_WORD;
  return pack4x8unorm(textureLoad(hiddenBits, vec2u(index % perLine, index / perLine), 0));
}

@compute @workgroup_size(32)
fn choose(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&groups)) {
    return;
  }
  let first = id.x * SLOTS_PER_WORD;
  let inBatch = 0xffffffffu >> (SLOTS_PER_WORD - min(batch.slotCount - first, SLOTS_PER_WORD));
  var group = Group(0u, array(0u, 0u, 0u, 0u), MAX_LEVELS, 0u);
  for (var left = ~hiddenWord(batch.firstSlot / SLOTS_PER_WORD + id.x) & inBatch; left != 0u; left &= left - 1u) {
    let bit = countTrailingZeros(left);
    let slot = readSlot(batch.firstSlot + first + bit);
    let pixelSize = finestPixelAt(slot);
    let allowed = vec4f(pixelSize * list.tolerance);
    let level = u32(dot(step(batch.errors[0], allowed) + step(batch.errors[1], allowed), vec4f(1.0))) - 1u;
    let isLargeEnough = 2.0 * max(slot.reach.x, max(slot.reach.y, slot.reach.z)) >= list.smallestPart * pixelSize;
    let count = rangeOf(first + bit, level).y;
    if ((slot.word & list.flag) != 0u && isLargeEnough && count > 0u) {
      group.chosen |= 1u << bit;
      group.levels[bit / 8u] |= level << (bit % 8u * 4u);
      group.finestLevel = min(group.finestLevel, level);
      group.count += select(count, 1u, hasOneShape());
    }
  }
  groups[id.x] = group;
}

// Instances are drawn together, at the finest level that any of them needs.
@compute @workgroup_size(1)
fn prefixSum() {
  var sum = 0u;
  var finestLevel = MAX_LEVELS;
  for (var i = 0u; i < arrayLength(&groups); i++) {
    let count = groups[i].count;
    groups[i].count = sum;
    sum += count;
    finestLevel = min(finestLevel, groups[i].finestLevel);
  }
  var result = IndirectDraw(sum, 1u, 0u, 0u, 0u);
  if (hasOneShape() && sum > 0u) {
    let range = rangeOf(0u, finestLevel);
    result = IndirectDraw(range.y, sum, range.x, 0u, 0u);
  }
  draw = result;
  atomicAdd(&totals[list.total], result.indexCount * result.instanceCount);
}

// Strokes are quads, whose corners go 0, 1, 2, 2, 1, 3.
fn quadIndex(index: u32) -> u32 {
  return index / 6u * 4u + ((0x312210u >> (index % 6u * 4u)) & 3u);
}

// A workgroup for each group, whose threads share the copying of each part.
@compute @workgroup_size(16)
fn compact(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  var to = groups[id.x].count;
  for (var left = groups[id.x].chosen; left != 0u; left &= left - 1u) {
    let bit = countTrailingZeros(left);
    let slot = id.x * SLOTS_PER_WORD + bit;
    let level = (groups[id.x].levels[bit / 8u] >> (bit % 8u * 4u)) & 15u;
    let range = select(rangeOf(slot, level), vec2u(slot, 1u), batch.copy == COPY_ROWS);
    for (var i = thread; i < range.y; i += 16u) {
      if (batch.copy == COPY_QUADS) {
        compacted[to + i] = quadIndex(range.x + i);
      } else {
        compacted[to + i] = source[range.x + i];
      }
    }
    to += range.y;
  }
}
