import { fstatSync, writeSync } from 'node:fs';
import { errorsIn, LcdError, systemCode } from '../errors.js';
import { fileFailure } from '../files/failure.js';

/** Shows control characters as escapes, so that a file name or a module's reply cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function label(word: string, ansiColor: number): string {
  return process.stderr.isTTY && !process.env.NO_COLOR ? `\x1b[${ansiColor}m${word}:\x1b[0m` : `${word}:`;
}

let stream: NodeJS.WriteStream | undefined;
let hasWarned = false;

/** Setting up `process.stdout` for a pipe takes longer than an unchanged pack's work, so a pipe is first tried without. */
export function writeOut(text: string): void {
  let rest = Buffer.from(text);
  try {
    if (!stream && !fstatSync(1).isCharacterDevice()) rest = rest.subarray(writeSync(1, rest));
  } catch {
    // The stream waits for a full pipe, and reports anything else.
  }
  if (rest.length === 0) return;
  stream ??= process.stdout.on('error', (error) => {
    // A reader that has seen enough (`lcdtool pack | head`) is no failure.
    if (systemCode(error) === 'EPIPE') return;
    printError(fileFailure('write', 'standard output', error));
    process.exit(1);
  });
  stream.write(rest);
}

/** A result, on standard output. */
export function print(text: string): void {
  writeOut(`${printable(text)}\n`);
}

/** Ends the process without Node's tidying up, which costs a tenth of a short run. Not while output may be waiting. */
export function exitIfFlushed(): void {
  if (!stream && !hasWarned) process.exit();
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** A remark on the work, on standard error. */
export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function warn(message: string): void {
  hasWarned = true;
  process.stderr.write(`${label('warning', 33)} ${printable(message)}\n`);
}

export function printError(error: unknown): void {
  const ours =
    error instanceof LcdError
      ? error
      : new LcdError(
          process.env.LCDTOOL_DEBUG && error instanceof Error ? String(error.stack) : String(error),
          'This is a fault in lcdtool. Please report it, with the output of a run with LCDTOOL_DEBUG=1.',
        );
  for (const { message, hint } of errorsIn(ours)) {
    process.stderr.write(`${label('error', 31)} ${printable(message)}\n`);
    if (hint) note(hint.replace(/^/gm, '  '));
  }
}

/** Lines of aligned columns. Those listed in `right` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], right: readonly number[] = []): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const pad = (cell: string, at: number): string =>
    cell[right.includes(at) ? 'padStart' : 'padEnd'](widths[at]!);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
