import { expect, it } from 'vitest';
import { gb2312Places } from '../../src/text/fonts/gbk.js';
import { loadStandInGlyphs } from '../../src/text/fonts/stand-in.js';

const ASCII = Array.from({ length: 94 }, (_, index) => String.fromCharCode(0x21 + index));
const asHex = (cell: Uint8Array) =>
  BigInt(`0b${cell.join('')}`)
    .toString(16)
    .padStart(cell.length / 4, '0');

it("gives Unifont's own bitmaps at 16 rows, and doubles them at 32", async () => {
  const glyph = await loadStandInGlyphs();
  // The lines for U+0041 and U+4E2D in unifont.hex.
  expect(asHex(glyph('A', 8, 16))).toBe('0000000018242442427e424242420000');
  expect(asHex(glyph('中', 16, 16))).toBe('01000100010001003ff8210821082108210821083ff821080100010001000100');
  expect(glyph('A', 16, 32)).toEqual(
    Uint8Array.from({ length: 512 }, (_, at) => glyph('A', 8, 16)[(at >> 5) * 8 + ((at & 15) >> 1)]!),
  );
});

it.each([
  [8, 8],
  [6, 12],
  [8, 14],
  [8, 16],
  [12, 24],
  [16, 32],
  [32, 64],
])('keeps ASCII apart and on one baseline in %ix%i', async (width, height) => {
  const glyph = await loadStandInGlyphs();
  const cells = ASCII.map((character) => glyph(character, width, height));
  expect(cells.every((cell) => cell.length === width * height && cell.includes(1))).toBe(true);
  expect(new Set(cells.map(String)).size).toBe(ASCII.length);
  expect(glyph(' ', width, height)).not.toContain(1);
  const lowestRow = (character: string) => Math.floor(glyph(character, width, height).lastIndexOf(1) / width);
  expect(new Set([...'ABEHaeoxz0189'].map(lowestRow)).size).toBe(1);
});

it.each([12, 16, 24, 32, 64])('keeps Chinese characters apart in a cell of %i', async (side) => {
  const glyph = await loadStandInGlyphs();
  const characters = [...gb2312Places(16, 16).map((code) => String.fromCodePoint(code!)), '镕', 'α', '，'];
  const cells = characters.map((character) => glyph(character, side, side));
  expect(cells.every((cell) => cell.length === side * side && cell.includes(1))).toBe(true);
  expect(new Set(cells.map(String)).size).toBe(characters.length);
});
