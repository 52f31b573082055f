import { expect, it } from 'vitest';
import {
  ASCII,
  characterAt,
  encodeCodes,
  GB2312,
  GB2312_LEVEL_1,
  GBK,
  splitRuns,
} from '../../src/text/charset.js';

const twoByteCodes = Array.from({ length: 0x7f00 }, (_, at) => 0x8100 + at);

it.each([
  // The standard's own counts: 682 symbols, 3,755 characters in level 1 and 3,008 in level 2.
  [GB2312, 682 + 3755 + 3008],
  [GB2312_LEVEL_1, 682 + 3755],
  [ASCII, 0],
])('$description has as many characters as the standard', (charset, count) => {
  expect(twoByteCodes.filter((code) => characterAt(charset, code))).toHaveLength(count);
});

it('encodes each GBK character to the code that it was decoded from', () => {
  const codes = twoByteCodes.filter((code) => characterAt(GBK, code) && code !== 0xa2e3 && code !== 0xa3a0);
  expect(codes.length).toBeGreaterThan(21_000);
  expect(encodeCodes(GBK, codes.map((code) => characterAt(GBK, code)).join(''))).toEqual(codes);
});

it('names every character that the font lacks, and never writes a question mark for one', () => {
  expect(() => encodeCodes(GB2312, '镕a€😀镕')).toThrow('lacks "镕" (U+9555), "€" (U+20AC), "😀" (U+1F600)');
  expect(() => encodeCodes(GBK, '€')).toThrow('U+20AC');
  expect(() => encodeCodes(GBK, '\ue000')).toThrow('U+E000');
  expect(() => encodeCodes(GB2312, 'ⅰ')).toThrow('U+2170');
  expect(() => encodeCodes(GB2312, 'a\tb')).toThrow('U+0009');
  expect(() => encodeCodes(GB2312_LEVEL_1, '亍')).toThrow('"亍"');
  expect(encodeCodes(GB2312, '亍?')).toEqual([0xd8a1, 0x3f]);
});

it('takes signs and accents however they were typed', () => {
  expect(encodeCodes(GB2312, '\u00b5\u2126e\u0301°')).toEqual([0xa6cc, 0xa6b8, 0xa8a6, 0xa1e3]);
});

it('splits at each change of kind and at the limit, and counts columns', () => {
  const runs = splitRuns(encodeCodes(GB2312, 'abc温度d'), { ascii: 2, wide: 9 });
  expect(runs.map(({ codes, column }) => [codes.length, column])).toEqual([
    [2, 0],
    [1, 2],
    [2, 3],
    [1, 7],
  ]);
});
