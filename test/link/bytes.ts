import { createHash } from 'node:crypto';
import type { Link } from '../../src/link/link.js';

/** Repeatable bytes that do not compress. */
export function noiseBytes(length: number, seed = 0) {
  return createHash('shake128', { outputLength: length }).update(String(seed)).digest();
}

/** Reads until at least `count` bytes have come. */
export async function readCount(link: Link, count: number) {
  const chunks: Uint8Array[] = [];
  for (let got = 0; got < count; got += chunks.at(-1)!.length) chunks.push(await link.read(60_000));
  return Buffer.concat(chunks);
}
