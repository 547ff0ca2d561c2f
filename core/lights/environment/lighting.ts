/** Turns surroundings into the two cubes that shaders read. */
import type { PixelData, TextureData, Vector } from "../../store/types";
import { type Cube, type Radiance, halveCube, paintCube, toHalfFloats } from "./cube";
import { sampledLobe, summedLobe } from "./ggx-filter";
import { type Steps, runAtOnce, runInSlices } from "./steps";
import { studio } from "./studio";

export interface Lighting {
  /** What a white matt surface shows, by its normal. */
  irradiance: TextureData;
  /** What a white metal shows, by the mirror direction, with a level for each even step of roughness. */
  radiance: TextureData;
}

interface Quality {
  /** The side of the sharpest level. */
  size: number;
  /** For each texel of the next level. Each level after that has a quarter of the texels and twice the samples. */
  samples: number;
  /** The side of the cube that wide lobes sum. */
  summedSize: number;
}

// The studio is smooth. A photograph may hold a sun, which shows up every gap between samples.
const STUDIO: Quality = { size: 128, samples: 12, summedSize: 8 };
const PHOTOGRAPH: Quality = { size: 256, samples: 32, summedSize: 16 };

const ROUGHEST_SIZE = 4;
const IRRADIANCE_SIZE = 16;
const WIDE_ROUGHNESS = 0.5;

function* toTexture(cubes: Cube[]): Steps<TextureData> {
  const levels: PixelData[][] = cubes.map(() => []);
  for (const [level, cube] of cubes.entries()) {
    for (let face = 0; face < 6; face++) yield void levels[level].push(toHalfFloats(cube, face));
  }
  return { levels, sampler: { magFilter: "linear", minFilter: "linear", mipmapFilter: "linear" }, version: 0 };
}

function* prefilter(surroundings: Radiance, { size, samples, summedSize }: Quality): Steps<Lighting> {
  const mips = [yield* paintCube(size, surroundings)];
  while (mips[mips.length - 1].size > ROUGHEST_SIZE) yield void mips.push(halveCube(mips[mips.length - 1]));
  const small = mips[Math.log2(size / summedSize)];

  const levels = [mips[0]];
  for (let level = 1; level < mips.length; level++) {
    const roughness = level / (mips.length - 1);
    const lobe =
      roughness >= WIDE_ROUGHNESS
        ? yield* summedLobe(small, roughness)
        : sampledLobe(mips, roughness, samples << (level - 1));
    levels.push(yield* paintCube(size >> level, lobe));
  }
  const irradiance = yield* paintCube(IRRADIANCE_SIZE, yield* summedLobe(small, 1));
  return { irradiance: yield* toTexture([irradiance]), radiance: yield* toTexture(levels) };
}

let studioOnce: Lighting | undefined;

/** Made once, and shared by every scene. It holds the page that once, since a frame without it would be dark. */
export function studioLighting(): Lighting {
  return (studioOnce ??= runAtOnce(prefilter(studio(), STUDIO)));
}

export function uniformLighting(color: Vector): Lighting {
  const texels = new Float32Array(6 * 3).map((_, i) => color[i % 3]);
  const texture = runAtOnce(toTexture([{ size: 1, texels }]));
  return { irradiance: texture, radiance: texture };
}

export async function fileLighting(url: string, signal: AbortSignal): Promise<Lighting> {
  const response = await fetch(url, { signal }).catch((cause: unknown) => {
    throw new Error("cannot be fetched; check the URL, and that its server allows this origin", { cause });
  });
  if (!response.ok) throw new Error(`the server answered ${response.status}; check the URL`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const { panoramaRadiance, readHdr } = await import("./hdr-file");
  const panorama = await runInSlices(readHdr(bytes, PHOTOGRAPH.size * 4), signal);
  return runInSlices(prefilter(panoramaRadiance(panorama), PHOTOGRAPH), signal);
}
