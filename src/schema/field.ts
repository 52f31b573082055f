import { distance } from 'fastest-levenshtein';
import { LcdError } from '../errors.js';

/** Where a value stands in a JSON document. Empty for a flag. */
export type FieldPath = readonly (string | number)[];

/**
 * One kind of value that users write, in a JSON file or after a flag: how to read it, and its JSON
 * Schema. Reading is lenient about spelling (letter case, `"0x28"`) and strict about meaning.
 */
export interface Field<T> {
  readonly schema: Readonly<Record<string, unknown>>;
  read(value: unknown, path: FieldPath): T;
}

export type ValueOf<F> = F extends Field<infer T> ? T : never;

/** A mistake at a place in a document. Whoever read the document turns `path` into a line and column. */
export class FieldError extends LcdError {
  constructor(
    readonly path: FieldPath,
    message: string,
    hint?: string,
    /** The mistake is in the key at `path`, not in its value. */
    readonly atKey = false,
  ) {
    super(message, hint);
  }
}

/** The error for a value that is not `what`. */
export function expected(what: string, value: unknown, path: FieldPath, hint?: string): FieldError {
  const shown = JSON.stringify(value) ?? 'nothing';
  return new FieldError(
    path,
    `expected ${what}, not ${shown.length > 60 ? `${shown.slice(0, 57)}...` : shown}`,
    hint,
  );
}

/** `Did you mean "dither"?`, if one of `known` is close to what was typed. */
export function didYouMean(typed: string, known: Iterable<string>): string | undefined {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '');
  let best: string | undefined;
  let least = Math.max(1, Math.floor((typed.length + 2) / 3)) + 1;
  for (const word of known) {
    const edits = distance(plain(typed).slice(0, 100), plain(word));
    if (edits < least) [best, least] = [word, edits];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** Adds the text that editors show for a key, and `--help` for a flag. */
export function described<T>(description: string, field: Field<T>): Field<T> {
  return { read: field.read, schema: { description, ...field.schema } };
}

/** Checks or converts a value further, once `field` has read it. */
export function refined<T, U>(field: Field<T>, refine: (value: T, path: FieldPath) => U): Field<U> {
  return { schema: field.schema, read: (value, path) => refine(field.read(value, path), path) };
}
