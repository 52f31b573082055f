import { describe, expect, it } from 'vitest';
import type { Raster } from '../../src/image/raster.js';
import { packRaster, unpackPixels } from '../../src/pixels/pack.js';
import { formatBytes } from '../../src/units.js';
import { pixelAt } from '../image/files.js';
import { noise, raster } from '../support/pictures.js';

function mean({ data }: Raster, channel: number) {
  return data.reduce((sum, value, at) => (at % 4 === channel ? sum + value : sum), 0) / (data.length / 4);
}

describe.each(['ordered', 'floyd-steinberg'] as const)('%s dithering', (dither) => {
  it.each(['mono', 'gray2', 'gray4', 'rgb332', 'rgb444', 'rgb565', 'rgb565a8'] as const)(
    'keeps the mean in %s',
    (format) => {
      for (const value of [20, 60, 100, 203]) {
        const shown = unpackPixels(packRaster(raster(64, 64, [value, value, value]), { format, dither }));
        for (const channel of [0, 1, 2])
          expect(Math.abs(mean(shown, channel) - value)).toBeLessThan(format === 'mono' ? 2.5 : 1);
      }
    },
  );

  it('leaves the background around an icon flat', () => {
    const { data } = packRaster(raster(8, 8, [0, 0, 0, 0]), { dither, background: 0x0c6464 });
    expect(formatBytes(data)).toBe(Array(64).fill('0b 2c').join(' '));
  });

  it('leaves that background exact in a palette that is not', () => {
    const icon = raster(16, 16, (x, y) => [...noise(1)(x, y), x < 12 ? 255 : 0]);
    const shown = unpackPixels(packRaster(icon, { format: 'indexed2', dither, background: 0x0c6464 }));
    for (let y = 0; y < 16; y++) expect(pixelAt(shown, 12, y)).toEqual([12, 100, 100, 255]);
  });

  it('mixes the entries of a palette', () => {
    const ramp = raster(256, 32, (x) => [x, x, x]);
    const { data } = unpackPixels(packRaster(ramp, { format: 'indexed2', dither }));
    for (let left = 40; left < 216; left += 8) {
      const band = raster(8, 32, (x, y) => [data[(y * 256 + left + x) * 4]]);
      expect(Math.abs(mean(band, 0) - (left + 3.5))).toBeLessThan(4);
    }
  });
});

it('makes a chequerboard of middle gray', () => {
  const { data } = packRaster(raster(8, 2, [127, 127, 127]), { format: 'mono', dither: 'ordered' });
  expect(formatBytes(data)).toBe('aa 55');
});

it('passes on 7/16 of the error to the right', () => {
  // Ink of 100 each: 100 is paper; 100 + 44 is ink; 100 - 49 and 100 + 22 are paper; 100 + 53 is ink.
  const { data } = packRaster(raster(5, 1, [155, 155, 155]), { format: 'mono', dither: 'floyd-steinberg' });
  expect(data[0]).toBe(0b0100_1000);
});

it('puts half of the dots at the threshold', () => {
  const shown = unpackPixels(
    packRaster(raster(8, 8, [60, 60, 60]), { format: 'mono', dither: 'ordered', threshold: 60 }),
  );
  expect(mean(shown, 0)).toBe(127.5);
});

describe('a palette', () => {
  it.each([1, 2, 4, 8])('of %i bits is exact when the colours fit', (bits) => {
    // Neighbouring blues, which any rounding would merge.
    const picture = raster(1 << bits, 2, (x) => [9, 9, x]);
    const packed = packRaster(picture, { format: `indexed${bits}`, dither: 'floyd-steinberg' });
    expect(packed.palette).toEqual(Array.from({ length: 1 << bits }, (_, blue) => 0xff090900 + blue));
    expect(unpackPixels(packed)).toEqual(picture);
  });

  it('finds the groups among too many colours', () => {
    const centres = [
      [10, 10, 10],
      [200, 10, 10],
      [10, 200, 10],
      [240, 240, 240],
    ];
    const picture = raster(12, 1, (x) => centres[x % 4].map((value) => value + (x % 3) - 1));
    expect(packRaster(picture, { format: 'indexed2' }).palette).toEqual([
      0xff0a0a0a, 0xffc80a0a, 0xff0ac80a, 0xfff0f0f0,
    ]);
  });

  it('comes close on a picture of very many colours', () => {
    const picture = raster(160, 160, noise(1));
    const packed = packRaster(picture, { format: 'indexed8' });
    const { data } = unpackPixels(packed);
    expect(packed.palette).toHaveLength(256);
    // 256 equal cubes would have sides of 40.3, and miss by 10.1. Favouring green costs a little.
    expect(
      data.reduce((sum, value, at) => sum + Math.abs(value - picture.data[at]), 0) / (160 * 160 * 3),
    ).toBeLessThan(11);
  });

  it('holds transparency only for a key colour or a library that reads it', () => {
    const icon = raster(3, 1, (x) => [255, 0, 0, [0, 128, 255][x]]);
    const paletteOf = (options) => packRaster(icon, { format: 'indexed2', ...options }).palette;
    expect(paletteOf({})).toEqual([0xff000000, 0xff800000, 0xffff0000]);
    expect(paletteOf({ preset: 'lvgl9' })).toEqual([0, 0x80ff0000, 0xffff0000]);
    expect(paletteOf({ keyColor: 0xff0000 })).toEqual([0x00ff0000, 0xff800000, 0xffff0400]);
  });

  it('may hold nothing but the transparent entry', () => {
    expect(packRaster(raster(2, 2, [5, 5, 5, 0]), { format: 'indexed8', preset: 'lvgl9' }).palette).toEqual([
      0,
    ]);
  });
});
