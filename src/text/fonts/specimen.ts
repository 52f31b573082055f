import type { Raster } from '../../image/raster.js';
import { type BitmapFont, paintText } from './font.js';

const GAP = 2;

/** The font's glyphs as they are stored, black on white, in lines. Those past `maxHeight` are left out. */
export function fontSpecimen(font: BitmapFont, maxWidth = 480, maxHeight = 1024): Raster {
  const placed: { codePoint: number; x: number; y: number }[] = [];
  let [x, y, width] = [GAP, GAP, 2 * GAP];
  for (const [codePoint, glyph] of font.glyphs) {
    if (x > GAP && x + glyph.width + GAP > maxWidth) {
      if (y + 2 * (font.height + GAP) > maxHeight) break;
      [x, y] = [GAP, y + font.height + GAP];
    }
    placed.push({ codePoint, x, y });
    x += glyph.width + GAP;
    width = Math.max(width, x);
  }

  const height = y + font.height + GAP;
  const coverage = new Uint8Array(width * height);
  for (const { codePoint, x, y } of placed) {
    const glyph = font.glyphs.get(codePoint)!;
    for (let row = 0; row < font.height; row++)
      coverage.set(
        glyph.coverage.subarray(row * glyph.width, (row + 1) * glyph.width),
        (y + row) * width + x,
      );
  }
  return paintText({ width, height, coverage }, 0x000000, 0xffffff);
}
