import type { Raster } from './raster.js';

// A project's pictures are mostly of one size, and fresh memory for each costs more than decoding it:
// the system has to map and clear it, and none of it is in the processor's cache.

const MOST_SPARES = 12;
const MOST_SPARE_BYTES = 8 * 2 ** 20;

const lent = new WeakSet<ArrayBufferLike>();
const spares: ArrayBufferLike[] = [];

/** Words that may hold an earlier picture: the caller sets every one. */
export function borrowWords(count: number): Int32Array {
  const bytes = count * 4;
  if (bytes > MOST_SPARE_BYTES) return new Int32Array(count);
  const index = spares.findLastIndex((spare) => spare.byteLength === bytes);
  const buffer = index < 0 ? new ArrayBuffer(bytes) : spares.splice(index, 1)[0]!;
  lent.add(buffer);
  return new Int32Array(buffer);
}

/** The same, as bytes. */
export function borrowBytes(count: number): Uint8Array {
  return new Uint8Array(borrowWords(Math.ceil(count / 4)).buffer, 0, count);
}

/** Says that nothing will read the picture again. Does nothing unless its memory was borrowed. */
export function giveBack({ data }: Pick<Raster, 'data'>): void {
  if (lent.delete(data.buffer) && spares.push(data.buffer) > MOST_SPARES) spares.shift();
}
