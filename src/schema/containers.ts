import { LcdError, throwAll } from '../errors.js';
import { didYouMean, expected, type Field, FieldError, type FieldPath, type ValueOf } from './field.js';

export type Fields = Readonly<Record<string, Field<unknown>>>;

/** What `object(fields, required)` reads. */
export type ObjectOf<F extends Fields, R extends keyof F = never> = { [K in R]: ValueOf<F[K]> } & {
  [K in Exclude<keyof F, R>]?: ValueOf<F[K]>;
};

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads every item, so that one run reports every mistake. */
function readEach<I, T>(items: readonly I[], read: (item: I, index: number) => T): T[] {
  const errors: LcdError[] = [];
  const values: T[] = [];
  items.forEach((item, index) => {
    try {
      values.push(read(item, index));
    } catch (error) {
      if (!(error instanceof LcdError)) throw error;
      errors.push(error);
    }
  });
  throwAll(errors);
  return values;
}

function entriesOf(value: unknown, path: FieldPath): [string, unknown][] {
  if (!isObject(value)) throw expected('an object in { }', value, path);
  return Object.entries(value).filter(([, item]) => item !== undefined);
}

/** An object with known keys. Any other key is a mistake. */
export function object<F extends Fields, R extends keyof F & string = never>(
  fields: F,
  required: readonly R[] = [],
): Field<ObjectOf<F, R>> {
  const keys = Object.keys(fields);
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries(keys.map((key) => [key, fields[key]!.schema])),
      ...(required.length > 0 && { required }),
      additionalProperties: false,
    },
    read(value, path) {
      const result = Object.fromEntries(
        readEach(entriesOf(value, path), ([key, item]) => {
          if (Object.hasOwn(fields, key)) return [key, fields[key]!.read(item, [...path, key])] as const;
          const hint = didYouMean(key, keys) ?? `The keys here are ${keys.join(', ')}.`;
          throw new FieldError([...path, key], `unknown key ${JSON.stringify(key)}`, hint, true);
        }),
      );
      const missing = required.filter((key) => !(key in result)).map((key) => `"${key}"`);
      if (missing.length > 0) throw new FieldError(path, `${missing.join(' and ')} must be given`);
      return result as ObjectOf<F, R>;
    },
  };
}

/** An object whose keys the user chooses. */
export function record<T>(item: Field<T>): Field<Map<string, T>> {
  return {
    schema: { type: 'object', additionalProperties: item.schema },
    read: (value, path) =>
      new Map(
        readEach(entriesOf(value, path), ([key, each]) => [key, item.read(each, [...path, key])] as const),
      ),
  };
}

export function list<T>(item: Field<T>): Field<T[]> {
  return {
    schema: { type: 'array', items: item.schema },
    read(value, path) {
      if (!Array.isArray(value)) throw expected('a list in [ ]', value, path);
      return readEach(value, (each, index) => item.read(each, [...path, index]));
    },
  };
}

/** A list, or a single item standing for a list of one. */
export function oneOrMore<T>(item: Field<T>): Field<T[]> {
  const many = list(item);
  return {
    schema: { anyOf: [item.schema, many.schema] },
    read: (value, path) => (Array.isArray(value) ? many.read(value, path) : [item.read(value, path)]),
  };
}
