import type { Radiance } from "./cube";

/** Degrees round from +Z towards +X and above the horizon; half its width and height at a distance of 1; brightness. */
type Panel = [azimuth: number, elevation: number, halfWidth: number, halfHeight: number, brightness: number];

const PANELS: Panel[] = [
  // Soft boxes: the key, one overhead, a fill and two strips behind.
  [-35, 32, 0.42, 0.3, 3.4],
  [120, 72, 0.5, 0.2, 2.6],
  [68, 12, 0.17, 0.5, 3],
  [-128, 14, 0.12, 0.55, 3.8],
  [158, 18, 0.3, 0.24, 2.4],
  // Cards on the floor. Upright faces mirror the floor when they are seen from above, and would be flat without them.
  [20, -38, 0.55, 0.16, 0.6],
  [-85, -30, 0.25, 0.3, 0.55],
  [130, -34, 0.4, 0.2, 0.55],
];

/** Brings the best lit side of a white matt surface to just under 1. */
const EXPOSURE = 0.82;

/** The width of a panel's soft border, which is wider than a texel. */
const FEATHER = 0.06;

function smoothstep(from: number, to: number, x: number): number {
  const t = Math.min(Math.max((x - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

/** A grey room: a floor that darkens towards the walls, and walls that lighten towards the ceiling. */
function backdrop(height: number): number {
  return 0.09 + 0.17 * smoothstep(0, -0.6, height) + 0.1 * smoothstep(-0.03, 0.05, height) + 0.2 * Math.max(height, 0);
}

/** A photo studio with no colour of its own, +Y up. */
export function studio(): Radiance {
  const panels = PANELS.map(([azimuth, elevation, halfWidth, halfHeight, brightness]) => {
    const [around, up] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
    const [sin, cos, rise, run] = [Math.sin(around), Math.cos(around), Math.sin(up), Math.cos(up)];
    return { sin, cos, rise, run, halfWidth, halfHeight, brightness };
  });
  return (x, y, z, rgb) => {
    let light = backdrop(y);
    for (let i = 0; i < panels.length; i++) {
      const { sin, cos, rise, run, halfWidth, halfHeight, brightness } = panels[i];
      const ahead = x * sin + z * cos;
      const depth = ahead * run + y * rise;
      if (depth < 0.7) continue;
      const across = Math.abs(x * cos - z * sin) / depth;
      const above = Math.abs(y * run - ahead * rise) / depth;
      light += brightness * smoothstep(FEATHER, 0, across - halfWidth) * smoothstep(FEATHER, 0, above - halfHeight);
    }
    rgb[0] = rgb[1] = rgb[2] = light * EXPOSURE;
  };
}
