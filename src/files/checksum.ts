import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { LcdError, systemCode } from '../errors.js';
import { readSpan } from './read.js';
import { type Contents, piecesOf } from './write.js';

/** Length and CRC-32: enough to notice that something we wrote has been edited or damaged. */
export class RunningChecksum {
  length = 0;
  crc = 0;

  add(piece: Uint8Array): void {
    // zlib starts afresh when it is given no bytes.
    if (piece.length > 0) this.crc = crc32(piece, this.crc);
    this.length += piece.length;
  }

  toString(): string {
    return `${this.length}:${this.crc.toString(16).padStart(8, '0')}`;
  }
}

function checksumOfPieces(pieces: Iterable<Uint8Array>): string {
  const running = new RunningChecksum();
  for (const piece of pieces) running.add(piece);
  return String(running);
}

export function checksumOf(contents: Contents): string {
  return checksumOfPieces(piecesOf(contents));
}

const CHUNK_BYTES = 256 * 1024;
let chunk: Buffer | undefined;

/** Each piece is valid until the next is asked for. */
function* chunksOf(file: string): Generator<Buffer> {
  chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
  const descriptor = openSync(file, 'r');
  try {
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk))
      yield chunk.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof LcdError) && systemCode(error) === undefined) throw error;
    return undefined;
  }
}

/** Undefined for a file that is missing or cannot be read. */
export function checksumOfFile(file: string): string | undefined {
  return unlessUnreadable(() => checksumOfPieces(chunksOf(file)));
}

/** Whether the file exists and has exactly these bytes. */
export function fileHolds(file: string, contents: Contents): boolean {
  const pieces = piecesOf(contents).filter((piece) => piece.length > 0);
  const compare = (): boolean => {
    let [index, offset] = [0, 0];
    for (const found of chunksOf(file)) {
      for (let at = 0; at < found.length; ) {
        const piece = pieces[index];
        if (!piece) return false;
        const length = Math.min(found.length - at, piece.length - offset);
        if (found.compare(piece, offset, offset + length, at, at + length) !== 0) return false;
        at += length;
        offset += length;
        if (offset === piece.length) [index, offset] = [index + 1, 0];
      }
    }
    return index === pieces.length;
  };
  return unlessUnreadable(compare) ?? false;
}

/** Whether `file` exists and has exactly the bytes of `other`. */
export function sameContents(file: string, other: string): boolean {
  const compare = (): boolean => {
    if (statSync(file).size !== statSync(other).size) return false;
    const spare = Buffer.allocUnsafe(CHUNK_BYTES);
    let offset = 0;
    for (const found of chunksOf(file)) {
      if (!found.equals(readSpan(other, offset, spare.subarray(0, found.length)))) return false;
      offset += found.length;
    }
    return true;
  };
  return unlessUnreadable(compare) ?? false;
}
