import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { LcdError } from '../errors.js';
import { formatSize } from '../units.js';
import { fileFailure } from './failure.js';

/** Memory for one file after another. Fresh pages cost more than reading into them does. */
export class ReadBuffer {
  private memory = Buffer.alloc(0);

  /** Valid until the next call. */
  fill(descriptor: number, size: number): Buffer {
    if (this.memory.length < size) this.memory = Buffer.allocUnsafeSlow(Math.max(size, 64 * 1024));
    let length = 0;
    for (let got = 1; got > 0 && length < size; length += got)
      got = readSync(descriptor, this.memory, length, size - length, null);
    return this.memory.subarray(0, length);
  }
}

/** Reads a whole file, refusing one past `maxBytes` unread. Errors call it `shownAs`. */
export function readBytes(file: string, maxBytes: number, shownAs: string = file, into?: ReadBuffer): Buffer {
  try {
    const descriptor = openSync(file, 'r');
    try {
      const { size } = fstatSync(descriptor);
      if (size > maxBytes) {
        throw new LcdError(
          `${shownAs} is ${formatSize(size)}, past the limit of ${formatSize(maxBytes)}`,
          'Check that it is the right file.',
        );
      }
      // A pipe has no size.
      return into && size > 0 ? into.fill(descriptor, size) : readFileSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileFailure('read', shownAs, error);
  }
}

/** Fills `into` from the middle of a file. */
export function readSpan(file: string, offset: number, into: Uint8Array): Uint8Array {
  try {
    const descriptor = openSync(file, 'r');
    try {
      if (readSync(descriptor, into, 0, into.length, offset) === into.length) return into;
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileFailure('read', file, error);
  }
  throw new LcdError(`${file} was cut short while it was in use`, 'Try again.');
}
