import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceFile } from '../emit/driver.js';
import { LcdError } from '../errors.js';
import { readBytes } from '../files/read.js';
import { changeTogether } from '../files/transaction.js';
import { LIMITS } from '../limits.js';

/** `kept`: the user has changed it, and lcdtool has nothing newer for it. */
export type FileState = 'written' | 'unchanged' | 'kept';

/** A file's last line holds the checksum of the rest, which tells an older copy from an edited one. */
const STAMP = /\n\/\* lcdtool copy ([\da-f]{12})\. .*\*\/\n/;

function checksum(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

function stamped(text: string): string {
  return `${text}\n/* lcdtool copy ${checksum(text)}. This file is yours: once changed, it is not overwritten. */\n`;
}

function stateOf(file: string, text: string): FileState | 'in the way' {
  if (!existsSync(file)) return 'written';
  // Line ends that an editor or git changed are no edit.
  const found = readBytes(file, LIMITS.manifestBytes).toString().replaceAll('\r\n', '\n');
  const copiedFrom = STAMP.exec(found)?.[1];
  const body = found.replace(STAMP, '');
  if (body === text) return 'unchanged';
  if (copiedFrom === checksum(body)) return 'written';
  return copiedFrom === checksum(text) ? 'kept' : 'in the way';
}

/** Writes a driver's files, all or none, and never over one that the user has changed unless `force`d. */
export function writeDriver(
  folder: string,
  files: readonly SourceFile[],
  force: boolean,
): { file: string; state: FileState }[] {
  const planned = files.map(({ name, text }) => {
    const file = join(folder, name);
    const state = stateOf(file, text);
    return { file, text, state: force && state !== 'unchanged' ? 'written' : state };
  });
  const inTheWay = planned.filter(({ state }) => state === 'in the way').map(({ file }) => file);
  if (inTheWay.length > 0) {
    throw new LcdError(
      `nothing was written, because it would replace your changes in ${inTheWay.join(', ')}`,
      'Write to another folder and compare, or add --force to overwrite.',
    );
  }
  changeTogether(
    planned
      .filter(({ state }) => state === 'written')
      .map(({ file, text }) => ({ file, contents: stamped(text) })),
  );
  return planned.map(({ file, state }) => ({ file, state: state as FileState }));
}
