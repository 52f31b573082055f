import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Raster } from '../../src/image/raster.js';
import { padTo, type Shaping, transform } from '../../src/image/transform.js';
import { noise, raster } from '../support/pictures.js';
import { open, pixelAt } from './files.js';

/** A picture whose pixels are letters. Transparent is a dot. */
function lettered(...rows: string[]) {
  return raster(rows[0].length, rows.length, (x, y) => [rows[y].charCodeAt(x), 0, 0]);
}

function shaped(source: Raster, shaping: Shaping) {
  return padTo(transform(source, shaping), shaping.resize);
}

function letters(picture: Raster) {
  const letter = ([red, , , alpha]: number[]) => (alpha ? String.fromCharCode(red) : '.');
  return Array.from({ length: picture.height }, (_, y) =>
    Array.from({ length: picture.width }, (_, x) => letter(pixelAt(picture, x, y))).join(''),
  );
}

it.each<[Shaping, string[]]>([
  [{ rotate: 90 }, ['da', 'eb', 'fc']],
  [{ rotate: 180 }, ['fed', 'cba']],
  [{ rotate: 270 }, ['cf', 'be', 'ad']],
  [{ flip: 'h' }, ['cba', 'fed']],
  [{ flip: 'v' }, ['def', 'abc']],
  [{ rotate: 90, flip: 'h' }, ['ad', 'be', 'cf']],
  [{ resize: { width: 3, height: 2 } }, ['abc', 'def']],
  [{ resize: { width: 6, height: 2 } }, ['.abc..', '.def..']],
  [{ resize: { width: 1, height: 2 }, fit: 'cover' }, ['b', 'e']],
  [{ resize: { width: 2, height: 5 }, rotate: 90 }, ['..', 'da', 'eb', 'fc', '..']],
])('%j', (shaping, wanted) => {
  expect(letters(shaped(lettered('abc', 'def'), shaping))).toEqual(wanted);
});

describe('resizing', () => {
  const size = fc.record({ width: fc.integer({ min: 1, max: 40 }), height: fc.integer({ min: 1, max: 40 }) });

  it('gives the size asked for, and keeps a flat colour exactly', () => {
    const fits = fc.constantFrom('contain', 'cover', 'fill');
    fc.assert(
      fc.property(size, size, fits, fc.constantFrom(0, 90, 180, 270), (from, resize, fit, rotate) => {
        const scaled = transform(raster(from.width, from.height, [128, 7, 255, 77]), { resize, fit, rotate });
        expect(Buffer.compare(scaled.data, raster(scaled.width, scaled.height, [128, 7, 255, 77]).data)).toBe(
          0,
        );
        expect(fit === 'contain' ? padTo(scaled, resize) : scaled).toMatchObject(resize);
      }),
    );
  });

  it.each([5, 37])('to %i pixels lets no hidden colour bleed', (side) => {
    const icon = raster(16, 16, (x, y) => (x + y < 16 ? [255, 0, 0, 255] : [0, 255, 0, 0]));
    const { data } = shaped(icon, { resize: { width: side, height: side } });
    const shown = Array.from({ length: side * side }, (_, at) => [
      ...data.subarray(at * 4, at * 4 + 4),
    ]).filter((pixel) => pixel[3] > 0);
    expect(new Set(shown.map((pixel) => pixel.slice(0, 3).join()))).toEqual(new Set(['255,0,0']));
    expect(shown.some((pixel) => pixel[3] < 255)).toBe(true);
  });

  it.each(['fill', 'cover'] as const)("with %s is close to libvips's bicubic filter", async (fit) => {
    const source = raster(120, 60, (x, y) => noise(1)(x >> 3, y >> 3));
    const resize = { width: 40, height: 30 };
    const theirs = await open(source)
      .resize({ ...resize, fit, kernel: 'cubic' })
      .raw()
      .toBuffer();
    const ours = shaped(source, { resize, fit }).data;
    expect(ours.reduce((sum, value, at) => sum + Math.abs(value - theirs[at]), 0) / ours.length).toBeLessThan(
      1,
    );
  });

  it('weights an edge as worked out by hand', () => {
    // The second new pixel lies 0.25 and 0.75 from the old ones, which weigh 111 and 29: 255 * 29 / 140 = 52.8.
    const { data } = shaped(
      raster(2, 1, (x) => [x * 255, 0, 0]),
      { resize: { width: 4, height: 1 }, fit: 'fill' },
    );
    expect([data[0], data[4], data[8], data[12]]).toEqual([0, 53, 202, 255]);
  });
});
