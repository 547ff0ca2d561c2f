/** What the render targets of a frame may take, unless the application sets `pixelRatio` or `samples`. */
export const TARGET_BYTES = 400e6;

/** Colour and depth for each sample; then, for each pixel, two peeled depths and two masks. */
const BYTES_PER_SAMPLE = 8;
const BYTES_PER_PIXEL = 16;

/** The most pixels that fit the budget with some samples each. With 4, that is a 4K screen. */
export function pixelsWithinBudget(samples: number): number {
  return TARGET_BYTES / (BYTES_PER_SAMPLE * samples + BYTES_PER_PIXEL);
}
