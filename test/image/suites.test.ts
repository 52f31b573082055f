import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { decodePicture } from '../../src/image/decode.js';
import { lacks, sharedData } from '../support/needs.js';

/** The largest difference in any channel, colour being ignored where the reference's alpha is 0. */
function difference(actual: Uint8Array, reference: Uint8Array) {
  if (actual.length !== reference.length) return Infinity;
  let most = 0;
  for (let at = 0; at < actual.length; at++) {
    if (at % 4 === 3 || reference[at | 3] > 0) most = Math.max(most, Math.abs(actual[at] - reference[at]));
  }
  return most;
}

describe("Jason Summers' BMP Suite 2.8", () => {
  const suite = join(sharedData, 'bmp-suite');

  it.skipIf(lacks(suite))('decodes 66 files, and refuses the Huffman-coded one by name', async () => {
    const cases = Object.entries(JSON.parse(readFileSync(join(suite, 'expected.json'), 'utf8')));
    expect(cases).toHaveLength(67);
    for (const [name, { references }] of cases) {
      const decoding = decodePicture(readFileSync(join(suite, name)));
      if (name.includes('huff')) {
        await expect(decoding).rejects.toThrow('Huffman');
        continue;
      }
      const { width, data } = await decoding;
      const differences = [];
      for (const reference of references) {
        const image = sharp(join(suite, reference), { ignoreIcc: true }).toColourspace('srgb').ensureAlpha();
        const wanted = await image.raw().toBuffer({ resolveWithObject: true });
        if (wanted.info.width === width) differences.push(difference(data, wanted.data));
      }
      expect.soft(Math.min(...differences), name).toBeLessThanOrEqual(8);
    }
  });
});

describe("Willem van Schaik's PngSuite", () => {
  const suite = join(sharedData, 'png-suite');

  it.skipIf(lacks(suite))('decodes all 161 files', async () => {
    const names = readdirSync(join(suite, 'png'));
    expect(names).toHaveLength(161);
    for (const name of names) {
      const { data } = await decodePicture(readFileSync(join(suite, 'png', name)));
      const reference = readFileSync(join(suite, 'reference', name.replace('.png', '.rgba')));
      expect.soft(difference(data, reference), name).toBeLessThanOrEqual(1);
    }
  });
});
