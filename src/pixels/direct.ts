import { type Raster, wordsOf } from '../image/raster.js';
import type { Rgb } from '../schema/color.js';
import { blend, channelOf, colorPlanes, grayOf, HALF_ALPHA, splitRgb } from './channels.js';
import { reduce } from './dither.js';
import { type Format, storesAlpha } from './formats.js';
import type { PictureOptions } from './options.js';
import type { Encoding } from './packed.js';
import type { Values } from './storage.js';

/** Each pixel's value in a colour or gray format. */
export function directValues(raster: Raster, format: Format, options: PictureOptions): Values {
  const { invert = false, background = 0, dither = 'none' } = options;
  const alpha = channelOf(raster, 3);
  const planes = colorPlanes(raster, invert, storesAlpha(format) ? undefined : background);
  if (format.kind !== 'color') {
    const [red, green, blue] = planes as [Uint8Array, Uint8Array, Uint8Array];
    for (let pixel = 0; pixel < red.length; pixel++)
      red[pixel] = grayOf(red[pixel]!, green[pixel]!, blue[pixel]!);
    return reduce(red, format.bits, dither, raster, alpha);
  }
  const values = new Uint32Array(alpha.length);
  format.channels.forEach(([bits, shift], channel) => {
    const levels = reduce(planes[channel] ?? alpha, bits, dither, raster, alpha);
    for (let pixel = 0; pixel < values.length; pixel++) values[pixel]! |= levels[pixel]! << shift;
  });
  return values;
}

/** The value that a colour has in a colour or gray format, as the firmware compares it. */
export function colorValue(color: Rgb, format: Format): number {
  const rgb = splitRgb(color);
  if (format.kind !== 'color') return grayOf(...rgb) >> (8 - format.bits);
  return format.channels.reduce(
    (value, [bits, shift], channel) => (value | (((rgb[channel] ?? 255) >> (8 - bits)) << shift)) >>> 0,
    0,
  );
}

/**
 * Gives transparent pixels the key's value, and moves each opaque pixel that has it by the smallest step:
 * one level of green, which no format stores more coarsely than red or blue. Returns how many moved.
 */
export function applyKey(values: Values, { data }: Raster, format: Format, keyColor: Rgb): number {
  const key = colorValue(keyColor, format);
  const step = format.kind === 'color' ? 1 << format.channels[1]![1] : 1;
  let moved = 0;
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (data[pixel * 4 + 3]! < HALF_ALPHA) values[pixel] = key;
    else if (values[pixel] === key) {
      values[pixel] = key ^ step;
      moved++;
    }
  }
  return moved;
}

/** What the table's `rgb565` and `bgr565` give without other options, in one pass. Most pictures come here. */
export function pack565(raster: Raster, { format, byteOrder }: Encoding, background: Rgb): Uint8Array {
  const pixels = wordsOf(raster);
  const out = new Uint16Array(pixels.length);
  const [red, green, blue] = splitRgb(background);
  const isBgr = format === 'bgr565';
  const isBig = byteOrder === 'big';
  for (let at = 0; at < pixels.length; at++) {
    let pixel = pixels[at]!;
    const alpha = pixel >>> 24;
    if (alpha !== 255) {
      pixel =
        blend(pixel & 255, red, alpha) |
        (blend((pixel >> 8) & 255, green, alpha) << 8) |
        (blend((pixel >> 16) & 255, blue, alpha) << 16);
    }
    const value = isBgr
      ? ((pixel >> 8) & 0xf800) | ((pixel >> 5) & 0x07e0) | ((pixel >> 3) & 0x1f)
      : ((pixel << 8) & 0xf800) | ((pixel >> 5) & 0x07e0) | ((pixel >> 19) & 0x1f);
    out[at] = isBig ? (value << 8) | (value >> 8) : value;
  }
  return new Uint8Array(out.buffer);
}
