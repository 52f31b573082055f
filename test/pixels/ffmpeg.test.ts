import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import type { PictureOptions } from '../../src/pixels/options.js';
import { packRaster, unpackPixels } from '../../src/pixels/pack.js';
import { lacks } from '../support/needs.js';
import { noise, raster } from '../support/pictures.js';

const picture = raster(21, 6, noise(1));
const raw = (pixelFormat: string) => ['-f', 'rawvideo', '-pix_fmt', pixelFormat, '-s', '21x6'];
const xbm = (data: Uint8Array) =>
  `#define a_width 21\n#define a_height 6\nstatic unsigned char a_bits[] = {\n${Array.from(data, (byte) => `0x${byte.toString(16).padStart(2, '0')}`).join(', ')} };\n`;

it.skipIf(lacks('ffmpeg')).each<[PictureOptions, string]>([
  [{ format: 'rgb565' }, 'rgb565be'],
  [{ preset: 'tft-espi' }, 'rgb565le'],
  [{ format: 'bgr565' }, 'bgr565be'],
  [{ format: 'rgb888' }, 'rgb24'],
  [{ preset: 'lvgl9', format: 'rgb888' }, 'bgr24'],
  [{ format: 'argb8888' }, 'argb'],
  [{ preset: 'lvgl9', format: 'argb8888' }, 'bgra'],
  [{ format: 'gray8' }, 'gray'],
  [{ format: 'mono' }, 'monow'],
  [{ preset: 'epaper' }, 'monob'],
  [{ preset: 'xbm' }, 'xbm'],
])('ffmpeg reads %j as its %s', (options, name) => {
  const packed = packRaster(picture, options);
  const [from, input] =
    name === 'xbm' ? [['-f', 'image2pipe', '-c:v', 'xbm'], xbm(packed.data)] : [raw(name), packed.data];
  const theirs = execFileSync(
    'ffmpeg',
    ['-v', 'error', ...from, '-i', '-', '-f', 'rawvideo', '-pix_fmt', 'rgba', '-'],
    { input },
  );
  expect(theirs).toEqual(Buffer.from(unpackPixels(packed).data));
});
