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
  writevSync,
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
export const TEMPORARY_NAME = /^\..*\.lcdtool-(\d+)\.tmp$/s;

let temporaryCount = 0;

export function temporaryBeside(file: string): string {
  return join(
    dirname(file),
    `.${basename(file).slice(0, 40)}.${temporaryCount++}.lcdtool-${process.pid}.tmp`,
  );
}

/** A file that is complete on disk under a temporary name, beside its place. */
export interface StagedFile {
  /** The file that it will replace, links followed. */
  target: string;
  commit(): void;
  discard(): void;
}

function writePieces(descriptor: number, pieces: readonly Uint8Array[]): void {
  let written = pieces.length > 1 ? writevSync(descriptor, pieces) : 0;
  // A gathered write that stops short does not say why. Writing the rest piece by piece does.
  for (const piece of pieces) {
    if (written < piece.length) writeFileSync(descriptor, piece.subarray(Math.max(0, written)));
    written -= piece.length;
  }
}

export function stageFile(file: string, contents: Contents): StagedFile {
  const exists = existsSync(file);
  const target = exists ? realpathSync(file) : file;
  const temporary = temporaryBeside(target);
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
      writePieces(descriptor, piecesOf(contents));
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
