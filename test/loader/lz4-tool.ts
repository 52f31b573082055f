import { execFileSync } from 'node:child_process';
import { words } from '../../src/flash/lcdtool/messages.js';

/** A plan's writes as an .lz4 file of linked blocks, without checksums. */
export function lz4Frame(writes) {
  const stored = 2 ** 31;
  return Buffer.concat([
    Buffer.from('04224d184040c0', 'hex'),
    ...writes.flatMap(({ kind, data }) => [words(data.length + (kind === 'write' ? stored : 0)), data]),
    words(0),
  ]);
}

/** One block from the reference compressor. Its legacy format is a magic number, a length and the block. */
export function referenceBlock(input: Uint8Array) {
  return execFileSync('lz4', ['-l', '-9', '-c'], { input }).subarray(8);
}
