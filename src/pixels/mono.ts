import { type Raster, wordsOf } from '../image/raster.js';
import { blend, channelOf, HALF_ALPHA, lumaThousandths } from './channels.js';
import { reduce } from './dither.js';
import type { PictureOptions } from './options.js';

const DEFAULT_THRESHOLD = 128;

function lumaAt(data: Uint8Array, at: number): number {
  return (lumaThousandths(data[at]!, data[at + 1]!, data[at + 2]!) / 1000) | 0;
}

/** A picture with transparency in which nothing that shows is dark: a white icon on nothing. */
function hasLightInk({ data }: Raster, threshold: number): boolean {
  let transparent = false;
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3]! < HALF_ALPHA) transparent = true;
    else if (lumaAt(data, at) < threshold) return false;
  }
  return transparent;
}

/** Moves `threshold` to middle gray, and leaves black and white where they are so that they get no dots. */
function centred(luma: number, threshold: number): number {
  if (luma < threshold) return ((luma * 128) / threshold) | 0;
  return threshold === 255 ? 255 : (128 + ((luma - threshold) * 127) / (255 - threshold)) | 0;
}

/**
 * 1 for each pixel of ink. `artwork` is the picture without the margin that `fit` gave it: that margin
 * is not transparency of the picture's own.
 */
export function inkOf(raster: Raster, artwork: Raster, options: PictureOptions): Uint8Array {
  const { threshold = DEFAULT_THRESHOLD, dither = 'none' } = options;
  const { data } = raster;
  const allInk = hasLightInk(artwork, threshold);
  const alpha = channelOf(raster, 3);
  const ink = new Uint8Array(alpha.length);
  if (dither === 'none') {
    for (let pixel = 0; pixel < ink.length; pixel++) {
      if (alpha[pixel]! >= HALF_ALPHA && (allInk || lumaAt(data, pixel * 4) < threshold)) ink[pixel] = 1;
    }
    return ink;
  }
  for (let pixel = 0; pixel < ink.length; pixel++) {
    ink[pixel] = blend(allInk ? 255 : 255 - centred(lumaAt(data, pixel * 4), threshold), 0, alpha[pixel]!);
  }
  return reduce(ink, 1, dither, raster, alpha);
}

/** Says so if a picture of several colours has all ended up on one side of the threshold. */
export function lostDetail(ink: Uint8Array, raster: Raster): string | undefined {
  if (ink.includes(ink[0]! ^ 1)) return undefined;
  const pixels = wordsOf(raster);
  if (pixels.every((pixel) => pixel === pixels[0] || (pixel | pixels[0]!) >>> 24 === 0)) return undefined;
  return `in mono it comes out ${ink[0] ? 'as a solid block' : 'blank'}; try another --threshold, or --dither`;
}
