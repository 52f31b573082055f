const rotateLeft = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const scramble = (word: number): number => Math.imul(rotateLeft(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);

/**
 * MurmurHash3 (x86, 32 bits), with which flash is compared. A CRC would not do: whatever its seed, it
 * cannot tell apart two blocks that each end in their own CRC, as many firmware resources do.
 */
export function murmur3(bytes: Uint8Array, seed: number): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wholeBytes = bytes.length - (bytes.length % 4);
  let hash = seed;
  for (let at = 0; at < wholeBytes; at += 4) {
    hash = (Math.imul(rotateLeft(hash ^ scramble(view.getInt32(at, true)), 13), 5) + 0xe6546b64) | 0;
  }
  const tail = bytes.subarray(wholeBytes).reduceRight((word, byte) => (word << 8) | byte, 0);
  hash ^= scramble(tail) ^ bytes.length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}
