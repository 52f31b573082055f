import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bmpToRgb565 } from '../../src/pixels/bmp-to-rgb565.js';
import { convertPicture } from '../../src/pixels/convert.js';
import { bmp, noise } from '../support/pictures.js';

it('the one-pass BMP path gives plain truncation, whichever way up and in either byte order', () => {
  const cases = [
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 9 }),
    fc.nat(),
    fc.boolean(),
    fc.boolean(),
  ];
  fc.assert(
    fc.property(...cases, (quads, height, seed, topDown, little) => {
      const [width, paint] = [quads * 4, noise(seed)];
      const file = bmp(width, height, topDown ? (x, y) => paint(x, height - 1 - y) : paint);
      if (topDown) file.writeInt32LE(-height, 22);
      const expected = Buffer.alloc(width * height * 2);
      for (let at = 0; at < width * height; at++) {
        const [red, green, blue] = paint(at % width, Math.floor(at / width));
        expected.writeUInt16BE(((red >> 3) << 11) | ((green >> 2) << 5) | (blue >> 3), at * 2);
      }
      const { data } = bmpToRgb565(file, { byteOrder: little ? 'little' : 'big' });
      expect(Buffer.from(data)).toEqual(little ? expected.swap16() : expected);
    }),
  );
});

it('it is not taken with an option that changes pixels, and refuses a cut-off file', async () => {
  const file = bmp(8, 2, noise(1));
  for (const options of [{ invert: true }, { flip: 'h' }, { dither: 'ordered' }, { format: 'bgr565' }])
    expect(bmpToRgb565(file, options)).toBeUndefined();
  await expect(convertPicture(file.subarray(0, -1), {})).rejects.toThrow(/cut off/);
});
