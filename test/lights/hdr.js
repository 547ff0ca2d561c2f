function toRgbe(color) {
  const peak = Math.max(...color);
  const exponent = Math.floor(Math.log2(peak)) + 1;
  return peak > 0 ? [...color.map((x) => Math.floor(x * 2 ** (8 - exponent))), exponent + 128] : [0, 0, 0, 0];
}

function packChannel(values) {
  const bytes = [];
  for (let at = 0; at < values.length; at += 16) {
    const part = values.slice(at, at + 16);
    bytes.push(...(part.every((x) => x === part[0]) ? [128 + part.length, part[0]] : [part.length, ...part]));
  }
  return bytes;
}

/** The bytes of a Radiance file whose pixels are `colorAt(x, y)`. */
export function hdrFile(width, height, colorAt, { packed = true, size = `-Y ${height} +X ${width}` } = {}) {
  const rows = Array.from({ length: height }, (_, y) => {
    const row = Array.from({ length: width }, (_, x) => toRgbe(colorAt(x, y)));
    if (!packed) return row.flat();
    return [2, 2, width >> 8, width & 255, ...[0, 1, 2, 3].flatMap((i) => packChannel(row.map((pixel) => pixel[i])))];
  });
  return Buffer.concat([`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${size}\n`, ...rows].map((part) => Buffer.from(part)));
}
