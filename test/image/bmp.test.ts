import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LcdError } from '../../src/errors.js';
import { encodeBmp } from '../../src/image/bmp-write.js';
import { decodePicture } from '../../src/image/decode.js';
import { bmp, noise, raster } from '../support/pictures.js';
import { bmpOf } from './files.js';

const bytesOf = async (file: Uint8Array) => [...(await decodePicture(file)).data];
const [RED, BLUE, CLEAR] = [
  [255, 0, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 0],
];
const rle = (bits: number, pixels: number[]) =>
  bmpOf({ width: 3, height: 2, bits, compression: 8 / bits, words: [0xff0000, 0x0000ff], pixels });

describe('reading BMP', () => {
  it.each([1, 2, 3, 4, 5])('does not shear a picture %i wide', async (width) => {
    expect(await decodePicture(bmp(width, 3, noise(1)))).toEqual(raster(width, 3, noise(1)));
  });

  it('takes a negative height as top-down', async () => {
    const pixels = [0, 0, 255, 0, 255, 0, 0, 0];
    expect(await bytesOf(bmpOf({ width: 1, height: -2, bits: 24, pixels }))).toEqual([...RED, ...BLUE]);
    expect(await bytesOf(bmpOf({ width: 1, height: 2, bits: 24, pixels }))).toEqual([...BLUE, ...RED]);
  });

  it('ignores trailing bytes and wrong size fields, as Photoshop writes them', async () => {
    const file = Buffer.concat([bmp(3, 2, noise(2)), Buffer.alloc(2)]);
    for (const size of [0, 7, file.length + 100, 0xffffffff]) {
      file.writeUInt32LE(size, 2);
      file.writeUInt32LE(size, 34);
      expect(await decodePicture(file)).toEqual(raster(3, 2, noise(2)));
    }
  });

  it("does without the last row's padding, and without an offset to the pixels", async () => {
    const file = bmp(3, 2, noise(3)).subarray(0, -3).fill(0, 10, 14);
    expect(await decodePicture(file)).toEqual(raster(3, 2, noise(3)));
  });

  it.each([56, 108, 124])("reads the masks in a header of %i bytes, as GIMP's are", async (headerBytes) => {
    const parts = { width: 1, height: 1, compression: 3, headerBytes };
    const rgba = [0xff000000, 0xff0000, 0xff00, 0xff];
    expect(await bytesOf(bmpOf({ ...parts, bits: 32, words: rgba, pixels: [4, 3, 2, 1] }))).toEqual([
      1, 2, 3, 4,
    ]);
    const rgb565 = [0xf800, 0x07e0, 0x001f];
    expect(await bytesOf(bmpOf({ ...parts, bits: 16, words: rgb565, pixels: [0, 0xf8, 0, 0] }))).toEqual(RED);
  });

  it('takes the fourth byte as alpha, unless it is 0 throughout', async () => {
    const withAlpha = (alpha: number) =>
      bmpOf({ width: 2, height: 1, bits: 32, pixels: [0, 0, 255, 0, 255, 0, 0, alpha] });
    expect(await bytesOf(withAlpha(0))).toEqual([...RED, ...BLUE]);
    expect(await bytesOf(withAlpha(9))).toEqual([255, 0, 0, 0, 0, 0, 255, 9]);
  });

  it('reads runs, literals and jumps, and leaves what is jumped over transparent', async () => {
    const wanted = [CLEAR, BLUE, BLUE, RED, BLUE, RED].flat();
    expect(await bytesOf(rle(8, [0, 3, 0, 1, 0, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 1]))).toEqual(wanted);
    expect(await bytesOf(rle(4, [3, 0x01, 0, 0, 0, 2, 1, 0, 2, 0x11]))).toEqual(wanted);
  });

  it.each([
    ['cut off', rle(8, [3, 0, 0, 0, 2, 1])],
    ['run past the edge', rle(8, [200, 0, 0, 1])],
    ['jump past the edge', rle(8, [0, 2, 0, 9, 0, 1])],
    ['the palette has only 2', rle(8, [3, 2, 0, 1])],
    [
      'masks make no sense',
      bmpOf({ width: 1, height: 1, bits: 16, compression: 3, words: [5, 2, 8], pixels: [0, 0] }),
    ],
    ['its size is -1x1', bmpOf({ width: -1, height: 1, bits: 24, pixels: [0, 0, 0] })],
    ['7 bits a pixel', bmpOf({ width: 1, height: 1, bits: 7, pixels: [0, 0, 0] })],
    ['CMYK', bmpOf({ width: 1, height: 1, bits: 32, compression: 11, pixels: [0, 0, 0, 0] })],
    ['PNG or JPEG that it should hold', bmpOf({ width: 1, height: 1, bits: 0, compression: 5, pixels: [1] })],
  ])('says "%s"', async (message, file) => {
    await expect(decodePicture(file)).rejects.toThrow(message);
  });

  it('answers any mutation with a whole picture or an error of ours', async () => {
    const pixels = Array.from({ length: 96 }, (_, at) => (at * 37) & 0x11);
    const palette = Array.from({ length: 18 }, (_, index) => index * 0x0e0d0c);
    const files = [
      ...[1, 2, 4, 8].map((bits) => bmpOf({ width: 5, height: 3, bits, words: palette, pixels })),
      ...[16, 24, 32, 64].map((bits) => bmpOf({ width: 3, height: -3, bits, pixels })),
      bmpOf({
        width: 3,
        height: 3,
        bits: 16,
        compression: 3,
        headerBytes: 124,
        words: [0xf00, 0xf0, 0xf, 0xf000],
        pixels,
      }),
      rle(8, [0, 3, 0, 1, 0, 0, 0, 0, 0, 2, 1, 0, 2, 1, 0, 1]),
      rle(4, [3, 0x01, 0, 0, 3, 0x10, 0, 1]),
    ];
    const byte = fc.oneof(fc.constantFrom(0, 1, 2, 3, 4, 6, 12, 24, 0x7f, 0x80, 0xff), fc.nat(255));
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(70), fc.nat(250)), byte), { minLength: 1, maxLength: 4 });
    const outcomes = new Set<string>();
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...files),
        edits,
        fc.option(fc.nat(250), { freq: 2 }),
        async (original, changes, length) => {
          const file = Buffer.from(original.subarray(0, length ?? undefined));
          for (const [at, value] of changes) file[at] = value;
          const result = await decodePicture(file).catch((error) => error);
          if (result instanceof Error) expect(result).toBeInstanceOf(LcdError);
          else expect(result.data.length).toBe(result.width * result.height * 4);
          outcomes.add(result instanceof Error ? 'error' : 'picture');
        },
      ),
      { numRuns: 4000 },
    );
    expect(outcomes.size).toBe(2);
  });
});

it('writes a plain 24-bit BMP', () => {
  const file = Buffer.from(encodeBmp(raster(5, 3, noise(4))));
  expect(file.readUInt32LE(34)).toBe(16 * 3);
  expect(file.fill(0, 34, 46)).toEqual(bmp(5, 3, noise(4)));
});
