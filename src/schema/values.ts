import { formatCount } from '../units.js';
import { didYouMean, expected, type Field } from './field.js';

export const text: Field<string> = {
  schema: { type: 'string' },
  read(value, path) {
    if (typeof value !== 'string') throw expected('text in quotes', value, path);
    return value;
  },
};

/** A file, folder or glob. Backslashes count as separators on every system. */
export const filePath: Field<string> = {
  schema: { type: 'string', minLength: 1 },
  read(value, path) {
    if (typeof value !== 'string' || value.trim() === '' || value.includes('\0')) {
      throw expected('a path', value, path);
    }
    return value.replaceAll('\\', '/');
  },
};

export const boolean: Field<boolean> = {
  schema: { type: 'boolean' },
  read(value, path) {
    const word = typeof value === 'string' ? value.trim().toLowerCase() : value;
    if (word === true || word === 'true') return true;
    if (word === false || word === 'false') return false;
    throw expected('true or false', value, path);
  },
};

/** A whole number, also as text: `40`, `"40"`, `"0x28"`. */
export function integer(min: number, max: number): Field<number> {
  return {
    schema: {
      type: ['integer', 'string'],
      minimum: min,
      maximum: max,
      pattern: '^(-?[0-9]+|0[xX][0-9a-fA-F]+)$',
    },
    read(value, path) {
      const number =
        typeof value === 'string' && /^\s*(-?\d+|0x[\da-f]+)\s*$/i.test(value) ? Number(value) : value;
      if (typeof number !== 'number' || !Number.isInteger(number) || number < min || number > max) {
        throw expected(`a whole number from ${formatCount(min)} to ${formatCount(max)}`, value, path);
      }
      return number;
    },
  };
}

/** One of a few words, in any letter case. */
export function choice<const T extends string>(words: readonly T[]): Field<T> {
  return {
    schema: { anyOf: [{ enum: words }, { type: 'string', pattern: `^(${words.map(anyCase).join('|')})$` }] },
    read(value, path) {
      const typed = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
      const word = words.find((known) => known.toLowerCase() === typed.toLowerCase());
      if (word === undefined)
        throw expected(`one of ${words.join(', ')}`, value, path, didYouMean(typed, words));
      return word;
    },
  };
}

function anyCase(word: string): string {
  return word.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}

export interface Size {
  width: number;
  height: number;
}

/** `"480x272"`. */
export function dimensions(maxSide: number): Field<Size> {
  return {
    schema: { type: 'string', pattern: '^ *[0-9]+ *[xX×*] *[0-9]+ *$' },
    read(value, path) {
      const match = typeof value === 'string' ? /^\s*(\d+)\s*[x×*]\s*(\d+)\s*$/i.exec(value) : null;
      const [width, height] = [Number(match?.[1]), Number(match?.[2])];
      if (!(width >= 1 && width <= maxSide && height >= 1 && height <= maxSide)) {
        throw expected(`a size such as 480x272, each side from 1 to ${formatCount(maxSide)}`, value, path);
      }
      return { width, height };
    },
  };
}

/** Bytes: `65536`, `"0x10000"`, `"64KiB"`, `"8MB"` or `"64Mbit"`. Memory chips count in 1,024s, so KB is KiB. */
export const byteSize: Field<number> = {
  schema: { type: ['integer', 'string'], minimum: 1 },
  read(value, path) {
    const match = /^\s*(0x[\da-f]+|\d+(?:\.\d+)?)\s*(?:([kmg])i?)?(bits?|b|bytes?)?\s*$/i.exec(
      typeof value === 'object' ? '' : String(value),
    );
    const [, digits, scale = ' ', unit = ''] = match ?? [];
    if (unit === 'b' && scale === scale.toUpperCase() && scale !== ' ') {
      throw expected(
        'a size that says bits or bytes',
        value,
        path,
        `Write ${digits}${scale}bit or ${digits}${scale}iB.`,
      );
    }
    const bytes =
      (Number(digits) * 1024 ** ' kmg'.indexOf(scale.toLowerCase())) / (/^bit/i.test(unit) ? 8 : 1);
    if (!Number.isSafeInteger(bytes) || bytes < 1)
      throw expected('a size such as "8MiB" or "64Mbit"', value, path);
    return bytes;
  },
};
