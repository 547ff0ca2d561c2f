/** BCF's colours are hexadecimal sRGB with any alpha first. An object's is linear. */
import { toLinear } from "../../loaders/parts/surfaces";

function toSrgb(channel: number): number {
  return channel <= 0.0031308 ? channel * 12.92 : 1.055 * channel ** (1 / 2.4) - 0.055;
}

export function toHex(color: ArrayLike<number>, opacity: number): string {
  const channels = [...(opacity < 1 ? [opacity] : []), ...Array.from(color, toSrgb)];
  const bytes = channels.map((channel) => Math.round(Math.min(Math.max(channel, 0), 1) * 255));
  return bytes.map((byte) => byte.toString(16).padStart(2, "0").toUpperCase()).join("");
}

export function fromHex(hex: string): { color: number[]; opacity: number } {
  const channels = (hex.match(/[\da-f]{2}/gi) ?? []).map((pair) => parseInt(pair, 16) / 255);
  // Programs that have no alpha write 00 for it, and nobody colours a part to make it vanish.
  return { color: channels.slice(-3).map(toLinear), opacity: (channels.length > 3 && channels[0]) || 1 };
}
