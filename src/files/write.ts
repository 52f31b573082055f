import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileFailure } from './failure.js';

/** Text, bytes, or bytes in pieces (so that a large file need not be joined in memory). */
export type Contents = string | Uint8Array | readonly Uint8Array[];

export function piecesOf(contents: Contents): readonly Uint8Array[] {
  if (typeof contents === 'string') return [Buffer.from(contents)];
  return contents instanceof Uint8Array ? [contents] : contents;
}

/** Matches the name of a file that is being written, or that a killed run left. */
export const TEMPORARY_NAME = /^\..*\.lcdtool-\d+\.tmp$/;

/** A file that is complete on disk under a temporary name, beside its place. */
export interface StagedFile {
  /** The file that it will replace, links followed. */
  target: string;
  commit(): void;
  discard(): void;
}

export function stageFile(file: string, contents: Contents): StagedFile {
  const exists = existsSync(file);
  const target = exists ? realpathSync(file) : file;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.lcdtool-${process.pid}.tmp`);
  const discard = (): void => {
    if (existsSync(temporary)) rmSync(temporary);
  };
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      discard();
      throw fileFailure('write', file, error);
    }
  };
  attempt(() => {
    mkdirSync(dirname(target), { recursive: true });
    const descriptor = openSync(temporary, 'w', exists ? statSync(target).mode : undefined);
    try {
      for (const piece of piecesOf(contents)) writeFileSync(descriptor, piece);
    } finally {
      closeSync(descriptor);
    }
  });
  return { target, commit: () => attempt(() => renameSync(temporary, target)), discard };
}

/** Replaces `file` in one step: a reader, or a failed run, finds the old contents or the new. */
export function writeWhole(file: string, contents: Contents): void {
  // A device or a pipe (`-o /dev/stdout`) is written to, never replaced.
  const existing = existsSync(file) ? statSync(file) : undefined;
  if (!existing || existing.isFile()) stageFile(file, contents).commit();
  else {
    try {
      writeFileSync(file, Buffer.concat(piecesOf(contents)));
    } catch (error) {
      throw fileFailure('write', file, error);
    }
  }
}
