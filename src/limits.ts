/** Input past these is refused before anything is allocated for it. */
export const LIMITS = {
  pixelsPerSide: 8192,
  sourcePixels: 100_000_000,
  sourceBytes: 512 * 2 ** 20,
  pictures: 20_000,
  manifestBytes: 16 * 2 ** 20,
  manifestDepth: 64,
  outputBytes: 2 * 2 ** 30,
} as const;
