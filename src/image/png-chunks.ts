import { crc32 } from 'node:zlib';
import { cutOff, damaged } from './source.js';

export interface PngChunk {
  type: string;
  data: Buffer;
}

const SIGNATURE_BYTES = 8;

/**
 * A PNG file's chunks, without the last. sharp passes over a missing end and a damaged transparency chunk;
 * both are errors here, whichever decoder then runs. Damaged metadata is left out.
 */
export function readPngChunks(file: Buffer): PngChunk[] {
  const chunks: PngChunk[] = [];
  for (let at = SIGNATURE_BYTES; at + 12 <= file.length; ) {
    const end = at + 8 + file.readUInt32BE(at);
    if (end + 4 > file.length) break;
    const type = file.toString('latin1', at + 4, at + 8);
    if (type === 'IEND') return chunks;
    if (!/^[a-zA-Z]{2}[A-Z][a-zA-Z]$/.test(type)) throw damaged('png', `there is no chunk at byte ${at}`);
    if (crc32(file.subarray(at + 4, end)) === file.readUInt32BE(end)) {
      chunks.push({ type, data: file.subarray(at + 8, end) });
    } else if (isCritical(type) || type === 'tRNS') {
      throw damaged('png', `its ${type} chunk fails its checksum`);
    }
    at = end + 4;
  }
  throw cutOff('png');
}

export function isCritical(type: string): boolean {
  return type < 'a';
}
