import { LcdError } from '../../errors.js';
import type { Raster } from '../../image/raster.js';
import { LIMITS } from '../../limits.js';
import type { Rgb } from '../../schema/color.js';
import { formatCount } from '../../units.js';

/** One character, as tall as its font's line. */
export interface Glyph {
  width: number;
  /** From the pen to the bitmap's first column: 0, or less where ink hangs out to the left. */
  left: number;
  /** How far the pen moves on. Ink may hang out past it. */
  advance: number;
  /** Row by row, from 0 (none) to 255 (full ink), holding only the levels that the font's depth can store. */
  coverage: Uint8Array;
}

/** A font of the manifest at its one size, with only the characters that the project asked for. */
export interface BitmapFont {
  /** Its key in the manifest. */
  name: string;
  height: number;
  /** Rows from the top of the line down to the baseline. */
  baseline: number;
  bits: 1 | 2 | 4;
  /** By code point, in rising order. */
  glyphs: ReadonlyMap<number, Glyph>;
}

export interface TextBitmap {
  width: number;
  height: number;
  /** From the pen's start to the first column: 0, or less where ink hangs out to the left. */
  left: number;
  /** Row by row, from 0 to 255. A 1-bit font gives only those two. */
  coverage: Uint8Array;
}

/** `"温" (U+6E29)`. A character that would not show, or would disturb a terminal, gets its number alone. */
export function describeCharacter(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  const number = `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{M}\p{Zl}\p{Zp}]/u.test(character) ? number : `"${character}" (${number})`;
}

export function describeCharacters(codePoints: readonly number[], most = 20): string {
  const shown = codePoints.slice(0, most).map(describeCharacter).join(', ');
  return codePoints.length > most ? `${shown} and ${formatCount(codePoints.length - most)} more` : shown;
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0)!);
}

/** Control characters steer the pen or do nothing; no font holds them. */
export function isControl(codePoint: number): boolean {
  return codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0);
}

/** Lays text out as the C function `lcd_font_draw` does: `\n` starts a new line. Where glyphs overlap, more ink wins. */
export function renderText(font: BitmapFont, text: string): TextBitmap {
  const lines = text.split('\n').map((line) => codePointsOf(line).filter((code) => !isControl(code)));
  const missing = [...new Set(lines.flat())].filter((code) => !font.glyphs.has(code));
  if (missing.length > 0) {
    throw new LcdError(
      `font "${font.name}" has no glyph for ${describeCharacters(missing)}`,
      'Add the characters to the font\'s "chars".',
    );
  }

  const placed: { glyph: Glyph; x: number; y: number }[] = [];
  let [left, right] = [0, 0];
  lines.forEach((line, row) => {
    let pen = 0;
    for (const code of line) {
      const glyph = font.glyphs.get(code)!;
      placed.push({ glyph, x: pen + glyph.left, y: row * font.height });
      left = Math.min(left, pen + glyph.left);
      right = Math.max(right, pen + glyph.left + glyph.width);
      pen += glyph.advance;
    }
  });

  const [width, height] = [right - left, lines.length * font.height];
  if (Math.max(width, height) > LIMITS.pixelsPerSide) {
    throw new LcdError(
      `the text is ${width}x${height} pixels in font "${font.name}", past the limit of ${formatCount(LIMITS.pixelsPerSide)} a side`,
      'Shorten it.',
    );
  }
  const coverage = new Uint8Array(width * height);
  for (const { glyph, x, y } of placed) {
    glyph.coverage.forEach((ink, index) => {
      const to = (y + Math.floor(index / glyph.width)) * width + x - left + (index % glyph.width);
      coverage[to] = Math.max(coverage[to]!, ink);
    });
  }
  return { width, height, left, coverage };
}

/** Colours rendered text: blended over `background`, or with the coverage as alpha if there is none. */
export function paintText(
  { width, height, coverage }: Omit<TextBitmap, 'left'>,
  color: Rgb,
  background?: Rgb,
): Raster {
  const data = new Uint8Array(width * height * 4);
  coverage.forEach((ink, pixel) => {
    for (let channel = 0; channel < 3; channel++) {
      const shift = 16 - 8 * channel;
      const [front, back] = [(color >> shift) & 255, ((background ?? color) >> shift) & 255];
      data[pixel * 4 + channel] = Math.round((front * ink + back * (255 - ink)) / 255);
    }
    data[pixel * 4 + 3] = background === undefined ? ink : 255;
  });
  return { width, height, data };
}
