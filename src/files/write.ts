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

function writePieces(descriptor: number, pieces: readonly Uint8Array[]): void {
  let written = pieces.length > 1 ? writevSync(descriptor, pieces) : 0;
  // A gathered write that stops short does not say why. Writing the rest piece by piece does.
  for (const piece of pieces) {
    if (written < piece.length) writeFileSync(descriptor, piece.subarray(Math.max(0, written)));
    written -= piece.length;
  }
}

/** A file's next contents, under a temporary name beside it. After a failure it has removed itself. */
export class Draft {
  /** The file that it will replace, links followed. */
  readonly target: string;
  readonly temporary: string;
  isDiscarded = false;
  private descriptor?: number;

  constructor(private readonly file: string) {
    const exists = existsSync(file);
    this.target = exists ? realpathSync(file) : file;
    this.temporary = temporaryBeside(this.target);
    this.attempt(() => {
      mkdirSync(dirname(this.target), { recursive: true });
      this.descriptor = openSync(this.temporary, 'w', exists ? statSync(this.target).mode : undefined);
    });
  }

  append(pieces: readonly Uint8Array[]): void {
    this.attempt(() => writePieces(this.descriptor!, pieces));
  }

  /** A network drive may report only now that it is full. */
  finish(): this {
    this.attempt(() => this.close());
    return this;
  }

  commit(): void {
    this.attempt(() => renameSync(this.finish().temporary, this.target));
  }

  discard(): void {
    this.isDiscarded = true;
    this.close();
    if (existsSync(this.temporary)) rmSync(this.temporary);
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      this.discard();
      throw fileFailure('write', this.file, error);
    }
  }
}

export function stageFile(file: string, contents: Contents): Draft {
  const draft = new Draft(file);
  draft.append(piecesOf(contents));
  return draft.finish();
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
