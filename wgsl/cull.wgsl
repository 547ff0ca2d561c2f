// Two-phase occlusion culling (Haar and Aaltonen, "GPU-Driven Rendering Pipelines", 2015). The early phase draws the
// chunks that showed in the last frame. The late one tests all against that depth, and draws those that it missed.
#include "lib/chunks.wgsl"

override LATE: bool = false;

const SHOWED = 1u;
const DRAWN_EARLY = 2u;
const DRAW = 4u;

struct Verdict {
  state: u32,
  // Where its range goes in its batch's gathered list, and where it comes from.
  offset: u32,
  first: u32,
  count: u32,
}

struct Batch {
  firstChunk: u32,
  chunkCount: u32,
  // The indices of one instance, or 0 for a pooled batch.
  instanceIndices: u32,
  unused: u32,
}

// The arguments of an indirect draw, and then the indices in the chunks that show, for the CPU to learn from.
struct Draw {
  indexCount: u32,
  instanceCount: u32,
  zeros: array<u32, 3>,
  shownIndices: u32,
}

@group(1) @binding(0) var<storage, read_write> verdicts: array<Verdict>;
@group(1) @binding(5) var<storage, read> batches: array<Batch>;
@group(1) @binding(6) var<storage, read_write> draws: array<Draw>;

fn isCutAwayWhole(chunk: Chunk) -> bool {
  for (var i = 0u; i < view.clipCount; i++) {
    if (dot(view.clips[i], vec4f(select(chunk.high, chunk.low, view.clips[i].xyz > vec3f(0.0)), 1.0)) > 0.0) {
      return true;
    }
  }
  return false;
}

@compute @workgroup_size(64)
fn judge(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&verdicts)) {
    return;
  }
  let chunk = readChunk(id.x);
  let print = footprintOf(chunk);
  let isKept = chunk.partSize < 0.0;
  let isLarge = chunk.partSize >= view.smallestPart * pixelSizeAt((chunk.low + chunk.high) * 0.5);
  let isCut = (chunk.first & CHUNK_CLIPPABLE) != 0u && isCutAwayWhole(chunk);
  let isInView = chunk.count > 0u && (isKept || (isLarge && !print.isOutside && !isCut));
  // The bit is stored inverted, so that new chunks, all zeros, are drawn early.
  let state = verdicts[id.x].state ^ SHOWED;
  var next = state & SHOWED;
  if (!LATE) {
    next |= select(0u, DRAWN_EARLY | DRAW, isInView && next != 0u);
  } else {
    let shows = isInView && (isKept || !isHidden(chunk, print));
    next = select(0u, SHOWED, shows) | select(0u, DRAW, shows && (state & DRAWN_EARLY) == 0u);
  }
  verdicts[id.x] = Verdict(next ^ SHOWED, 0u, chunk.first & ~CHUNK_CLIPPABLE, chunk.count);
}

// One thread walks each batch, which keeps its chunks in their order, and so the picture the same from frame to frame.
@compute @workgroup_size(16)
fn tally(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= arrayLength(&batches)) {
    return;
  }
  let batch = batches[id.x];
  var drawn = 0u;
  var shown = 0u;
  for (var i = batch.firstChunk; i < batch.firstChunk + batch.chunkCount; i++) {
    let verdict = verdicts[i];
    verdicts[i].offset = drawn;
    drawn += select(0u, verdict.count, (verdict.state & DRAW) != 0u);
    shown += select(0u, verdict.count, (verdict.state & SHOWED) == 0u);
  }
  let counts = select(vec2u(drawn, 1u), vec2u(batch.instanceIndices, drawn), batch.instanceIndices > 0u);
  draws[id.x * 2u + u32(LATE)] = Draw(counts.x, counts.y, array(0u, 0u, 0u), shown * max(batch.instanceIndices, 1u));
}

@group(2) @binding(0) var<uniform> gathering: Batch;
@group(2) @binding(1) var<storage, read> wholeList: array<u32>;
@group(2) @binding(2) var<storage, read_write> gatheredList: array<u32>;

// Copies the ranges of one batch's chosen chunks together, a workgroup each, so that one call draws them.
@compute @workgroup_size(64)
fn gather(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  let verdict = verdicts[gathering.firstChunk + group.x];
  if ((verdict.state & DRAW) != 0u) {
    for (var i = thread; i < verdict.count; i += 64u) {
      gatheredList[verdict.offset + i] = wholeList[verdict.first + i];
    }
  }
}
