/**
 * Blurs surroundings by the GGX lobe of a surface seen head on: the first sum of the split-sum approximation (Karis,
 * "Real Shading in Unreal Engine 4", 2013). At a roughness of 1 that lobe is the cosine, so it gives irradiance too.
 */
import { type Cube, type Radiance, addSample, paintCube } from "./cube";
import type { Steps } from "./steps";

/** GGX's distribution of normals, from the square of the half vector's cosine. */
function distribution(alpha: number, cosineSquared: number): number {
  const spread = cosineSquared * (alpha * alpha - 1) + 1;
  return (alpha * alpha) / (Math.PI * spread * spread);
}

/** For a wide lobe: sums every texel of a small cube, so that even a sun leaves no noise. */
export function* summedLobe(source: Cube, roughness: number): Steps<Radiance> {
  // The length of each is its texel's solid angle, but for a constant factor.
  const { texels: spans } = yield* paintCube(source.size, (x, y, z, span) => {
    const solidAngle = Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) ** 3;
    span.set([x * solidAngle, y * solidAngle, z * solidAngle]);
  });
  const inverseLengths = new Float32Array(spans.length / 3).map(
    (_, i) => 1 / Math.hypot(spans[i * 3], spans[i * 3 + 1], spans[i * 3 + 2]),
  );
  const { texels } = source;
  const alpha = roughness * roughness;
  return (x, y, z, rgb) => {
    let total = 0;
    for (let i = 0; i < inverseLengths.length; i++) {
      const projected = x * spans[i * 3] + y * spans[i * 3 + 1] + z * spans[i * 3 + 2];
      if (projected <= 0) continue;
      const weight = projected * distribution(alpha, (1 + projected * inverseLengths[i]) / 2);
      total += weight;
      for (let channel = 0; channel < 3; channel++) rgb[channel] += weight * texels[i * 3 + channel];
    }
    for (let channel = 0; channel < 3; channel++) rgb[channel] /= total;
  };
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * For a narrow lobe: takes samples where it is strong, each from the mip level whose texels fill the gaps between them
 * (Křivánek and Colbert, "Real-time Shading with Filtered Importance Sampling", 2008).
 */
export function sampledLobe(mips: Cube[], roughness: number, sampleCount: number): Radiance {
  const alpha = roughness * roughness;
  const texelAngle = (4 * Math.PI) / (6 * mips[0].size ** 2);
  const samples = Array.from({ length: sampleCount }, (_, i) => {
    const share = (i + 0.5) / sampleCount;
    const cosineSquared = (1 - share) / (1 + (alpha * alpha - 1) * share);
    const up = 2 * cosineSquared - 1;
    const out = Math.sqrt(1 - up * up);
    const sampleAngle = 4 / (sampleCount * distribution(alpha, cosineSquared));
    const level = Math.round(Math.log2(sampleAngle / texelAngle) / 2 + 0.5);
    const cube = mips[Math.min(Math.max(level, 0), mips.length - 1)];
    return { s: out * Math.cos(i * GOLDEN_ANGLE), t: out * Math.sin(i * GOLDEN_ANGLE), up, cube };
  }).filter(({ up }) => up > 0);
  const total = samples.reduce((sum, { up }) => sum + up, 0);

  return (x, y, z, rgb) => {
    // The tangents point east and north. No texel's middle lies on a pole, as a cube's size is even.
    const ring = Math.sqrt(x * x + z * z);
    const eastX = z / ring;
    const eastZ = -x / ring;
    for (let i = 0; i < samples.length; i++) {
      const { s, t, up, cube } = samples[i];
      const sampleX = up * x + s * eastX + t * y * eastZ;
      const sampleZ = up * z + s * eastZ - t * y * eastX;
      addSample(cube, sampleX, up * y + t * ring, sampleZ, up / total, rgb);
    }
  };
}
