// Two-phase occlusion culling (Haar and Aaltonen, "GPU-Driven Rendering Pipelines", 2015). The early phase draws the
// parts that showed in the last frame. The late one tests all against that depth, and draws those that it missed.
// A third then chooses the parts whose edges can show. In each, chunks are judged, then the parts of those that pass;
// the chosen parts are counted, and copied together.
#include "lib/chunks.wgsl"

// A uniform, since compiling each kernel twice would put the first frame off.
struct Phase {
  number: f32,
  // The three sides of a large part come to this much.
  largeGirth: f32,
  // How many CSS pixels beyond its box a part may show.
  reach: f32,
}

// What is known of a chunk. A mask has a bit for each of its parts.
struct Verdict {
  // Zero until it has been through a frame. Its large parts are then taken to show, being the likeliest to hide others.
  hasHistory: u32,
  passes: u32,
  showed: array<atomic<u32>, 2>,
  drawnEarly: array<u32, 2>,
  chosen: array<atomic<u32>, 2>,
  // The indices, or instances, of the parts that are chosen and of those that show.
  chosenCount: atomic<u32>,
  shownCount: atomic<u32>,
  // Where the chosen go in its batch's gathered list.
  offset: u32,
}

struct Batch {
  firstChunk: u32,
  chunkCount: u32,
  // The indices of one instance, or 0 for a pooled batch.
  instanceIndices: u32,
  instanceEdgeIndices: u32,
}

// The arguments of an indirect draw, and then the indices of the parts that show, for the CPU to learn from.
struct Draw {
  indexCount: u32,
  instanceCount: u32,
  zeros: array<u32, 3>,
  shownIndices: u32,
}

@group(1) @binding(0) var<storage, read_write> verdicts: array<Verdict>;
@group(1) @binding(6) var<storage, read> batches: array<Batch>;
@group(1) @binding(7) var<storage, read_write> draws: array<Draw>;
@group(1) @binding(8) var<uniform> phase: Phase;
@group(1) @binding(9) var<storage, read> edgeCounts: array<u32>;

fn isPhase(number: u32) -> bool {
  return u32(phase.number) == number;
}

fn passFlag() -> u32 {
  return select(IN_OPAQUE, IN_EDGES, isPhase(PHASE_EDGES));
}

fn isCutAwayWhole(box: Box) -> bool {
  for (var i = 0u; i < view.clipCount; i++) {
    if (dot(view.clips[i], vec4f(select(box.high, box.low, view.clips[i].xyz > vec3f(0.0)), 1.0)) > 0.0) {
      return true;
    }
  }
  return false;
}

fn mayShow(own: Box, isClippable: bool) -> bool {
  let size = own.high - own.low;
  let isSmall = max(size.x, max(size.y, size.z)) < view.smallestPart * pixelSizeAt(own.low + size * 0.5);
  let box = widen(own, phase.reach);
  let print = footprintOf(box);
  return !(isSmall || print.isOutside || (isClippable && isCutAwayWhole(box)) || (!isPhase(PHASE_EARLY) && isHidden(box, print, 0.25)));
}

@compute @workgroup_size(64)
fn judgeChunks(@builtin(global_invocation_id) id: vec3u) {
  let chunk = readChunk(id.x);
  let verdict = &verdicts[id.x];
  var passes = (chunk.flags & passFlag()) != 0u;
  if (isPhase(PHASE_LATE)) {
    (*verdict).hasHistory = 1u;
    (*verdict).drawnEarly = array(atomicLoad(&(*verdict).chosen[0]), atomicLoad(&(*verdict).chosen[1]));
    atomicStore(&(*verdict).showed[0], 0u);
    atomicStore(&(*verdict).showed[1], 0u);
  } else if (isPhase(PHASE_EARLY) && (*verdict).hasHistory != 0u) {
    passes = passes && (atomicLoad(&(*verdict).showed[0]) | atomicLoad(&(*verdict).showed[1])) != 0u;
  }
  passes = passes && ((chunk.flags & CHUNK_IS_BOUNDED) == 0u || mayShow(chunk.box, (chunk.flags & IS_CLIPPABLE) != 0u));
  (*verdict).passes = u32(passes);
  atomicStore(&(*verdict).chosen[0], 0u);
  atomicStore(&(*verdict).chosen[1], 0u);
  atomicStore(&(*verdict).chosenCount, 0u);
  atomicStore(&(*verdict).shownCount, 0u);
}

@compute @workgroup_size(64)
fn judgeParts(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) part: u32) {
  let verdict = &verdicts[group.x];
  if ((*verdict).passes == 0u) {
    return;
  }
  let bit = 1u << (part % 32u);
  let hasHistory = (*verdict).hasHistory != 0u;
  if (isPhase(PHASE_EARLY) && hasHistory && (atomicLoad(&(*verdict).showed[part / 32u]) & bit) == 0u) {
    return;
  }
  let chunk = readChunk(group.x);
  let slot = readSlot(chunk.firstSlot + min(part, chunk.slotCount - 1u));
  let isLarge = dot(slot.box.high - slot.box.low, vec3f(1.0)) >= phase.largeGirth;
  if (part >= chunk.slotCount || (slot.word & passFlag()) == 0u || !(hasHistory || isLarge)) {
    return;
  }
  if ((chunk.flags & CHUNK_IS_BOUNDED) != 0u && !mayShow(slot.box, (slot.word & IS_CLIPPABLE) != 0u)) {
    return;
  }
  if (isPhase(PHASE_LATE)) {
    atomicOr(&(*verdict).showed[part / 32u], bit);
    atomicAdd(&(*verdict).shownCount, slot.count);
  }
  if (!isPhase(PHASE_LATE) || ((*verdict).drawnEarly[part / 32u] & bit) == 0u) {
    atomicOr(&(*verdict).chosen[part / 32u], bit);
    atomicAdd(&(*verdict).chosenCount, select(slot.count, edgeCounts[chunk.firstSlot + part], isPhase(PHASE_EDGES)));
  }
}

// One thread walks each batch, which keeps its parts in their order, and so the picture the same from frame to frame.
@compute @workgroup_size(16)
fn tally(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&batches)) {
    return;
  }
  let batch = batches[id.x];
  var chosen = 0u;
  var shown = 0u;
  for (var i = batch.firstChunk; i < batch.firstChunk + batch.chunkCount; i++) {
    verdicts[i].offset = chosen;
    chosen += atomicLoad(&verdicts[i].chosenCount);
    shown += atomicLoad(&verdicts[i].shownCount);
  }
  let instanceIndices = select(batch.instanceIndices, batch.instanceEdgeIndices, isPhase(PHASE_EDGES));
  let counts = select(vec2u(chosen, 1u), vec2u(instanceIndices, chosen), batch.instanceIndices > 0u);
  draws[id.x * PHASES + u32(phase.number)] = Draw(counts.x, counts.y, array(0u, 0u, 0u), shown * max(batch.instanceIndices, 1u));
}

@group(2) @binding(0) var<uniform> gathering: Batch;
@group(2) @binding(1) var<storage, read> starts: array<u32>;
@group(2) @binding(2) var<storage, read> wholeList: array<u32>;
@group(2) @binding(3) var<storage, read_write> gatheredList: array<u32>;

// Strokes are quads, whose corners go 0, 1, 2, 2, 1, 3.
fn quadIndex(index: u32) -> u32 {
  return index / 6u * 4u + ((0x312210u >> (index % 6u * 4u)) & 3u);
}

// Copies the ranges of one batch's chosen parts together, a workgroup for each chunk, so that one call draws them.
@compute @workgroup_size(32)
fn gather(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let verdict = &verdicts[gathering.firstChunk + group.x];
  if (atomicLoad(&(*verdict).chosenCount) == 0u) {
    return;
  }
  let firstSlot = readChunk(gathering.firstChunk + group.x).firstSlot - readChunk(gathering.firstChunk).firstSlot;
  let isQuads = isPhase(PHASE_EDGES) && gathering.instanceIndices == 0u;
  var to = (*verdict).offset;
  for (var word = 0u; word < 2u; word++) {
    var chosen = atomicLoad(&(*verdict).chosen[word]);
    while (chosen != 0u) {
      // Adding the lowest bit carries through the run of neighbours that it starts.
      let carried = chosen + (chosen & (0u - chosen));
      let first = starts[firstSlot + word * 32u + countTrailingZeros(chosen)];
      let count = starts[firstSlot + word * 32u + countTrailingZeros(carried)] - first;
      for (var i = thread; i < count; i += 32u) {
        if (isQuads) {
          gatheredList[to + i] = quadIndex(first + i);
        } else {
          gatheredList[to + i] = wholeList[first + i];
        }
      }
      to += count;
      chosen &= carried;
    }
  }
}
