/** Repeatable numbers from 0 up to 1 (xorshift32). */
export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  next();
  return next;
}

export function noiseBytes(length: number, seed = 1) {
  const random = seededRandom(seed);
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at++) bytes[at] = random() * 256;
  return bytes;
}

/** Noise, runs, erased stretches and repeats from near and far: every path of the compressor. */
export function mixedBytes(length: number, seed = 1) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const bytes = noiseBytes(length, seed);
  for (let at = 0; at < length; ) {
    const end = Math.min(length, at + 1 + below([20, 300, 6000][below(3)]));
    const kind = below(6);
    if (kind === 0) bytes.fill(0xff, at, end);
    else if (kind === 1) bytes.fill(below(256), at, end);
    else if (kind < 4 && at > 0) {
      const distance = 1 + below(Math.min(at, [8, 1000, 70_000][below(3)]));
      for (let to = at; to < end; to++) bytes[to] = bytes[to - distance];
    }
    at = end;
  }
  return bytes;
}
