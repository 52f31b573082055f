import { readFileSync, statSync } from 'node:fs';
import { LcdError } from '../errors.js';
import { formatSize } from '../units.js';
import { fileFailure } from './failure.js';

/** Reads a whole file, refusing one past `maxBytes` unread. Errors call it `shownAs`. */
export function readBytes(file: string, maxBytes: number, shownAs: string = file): Buffer {
  try {
    const { size } = statSync(file);
    if (size > maxBytes) {
      throw new LcdError(
        `${shownAs} is ${formatSize(size)}, past the limit of ${formatSize(maxBytes)}`,
        'Check that it is the right file.',
      );
    }
    return readFileSync(file);
  } catch (error) {
    throw fileFailure('read', shownAs, error);
  }
}
