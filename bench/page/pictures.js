const BLOCK = 6;

/** Reads a canvas, in the task that drew it, as a PNG and as blocks of `[r, g, b, share of pixels covered]`. */
export function takePicture(canvas) {
  const { width, height } = canvas;
  const copy = Object.assign(document.createElement("canvas"), { width, height });
  const context = copy.getContext("2d", { willReadFrequently: true });
  context.fillRect(0, 0, width, height);
  context.drawImage(canvas, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  const columns = Math.ceil(width / BLOCK);
  const blocks = Array.from({ length: columns * Math.ceil(height / BLOCK) }, () => [0, 0, 0, 0]);
  for (let i = 0; i < width * height; i++) {
    const block = blocks[Math.floor(i / width / BLOCK) * columns + Math.floor((i % width) / BLOCK)];
    const color = data.subarray(i * 4, i * 4 + 3);
    color.forEach((value, channel) => (block[channel] += value / 255 / BLOCK ** 2));
    if (color.some(Boolean)) block[3] += 1 / BLOCK ** 2;
  }
  return { png: copy.toDataURL(), blocks };
}

/**
 * Of the blocks where either picture shows something, the share that differ in coverage or in hue. Brightness is left
 * out, since each engine has its own idea of ambient light and gamma.
 */
export function pictureDifference(a, b) {
  const pairs = a.blocks.map((block, i) => [block, b.blocks[i]]).filter(([p, q]) => p[3] > 0 || q[3] > 0);
  const [less, more] = [a, b]
    .map(({ blocks }) => blocks.reduce((sum, block) => sum + block[3], 0))
    .sort((x, y) => x - y);
  // A model of thin parts covers little of any block, so it could be missing with no block far off.
  if (less <= 0.8 * more) return 1;
  return pairs.filter(([p, q]) => differ(p, q)).length / pairs.length;
}

function differ(p, q) {
  if (Math.abs(p[3] - q[3]) > 0.3) return true;
  const [u, v] = [p, q].map(([r, g, b]) => [r - (g + b) / 2, ((g - b) * Math.sqrt(3)) / 2]);
  const [weaker, stronger] = [Math.hypot(...u), Math.hypot(...v)].sort((x, y) => x - y);
  // A grey has no hue.
  if (weaker < 0.04) return stronger > 0.2;
  return (u[0] * v[0] + u[1] * v[1]) / (weaker * stronger) < Math.cos(Math.PI / 6);
}
