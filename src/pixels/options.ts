import { LIMITS } from '../limits.js';
import { color } from '../schema/color.js';
import type { ObjectOf } from '../schema/containers.js';
import { described, refined } from '../schema/field.js';
import { boolean, choice, dimensions, integer } from '../schema/values.js';

export const FORMAT_NAMES = ['rgb565', 'bgr565', 'mono'] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export const PRESET_NAMES = ['ssd1306', 'xbm', 'adafruit-gfx', 'tft-espi', 'lvgl9', 'epaper'] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

/** The picture options. The flags, the manifest's keys and its JSON Schema all come from this table. */
export const pictureOptionFields = {
  format: described('pixel format', choice(FORMAT_NAMES)),
  byteOrder: described('which byte of a pixel comes first', choice(['big', 'little'])),
  bitOrder: described('which end of a byte holds its first pixel', choice(['msb', 'lsb'])),
  scan: described('how pixels smaller than a byte are grouped', choice(['rows', 'columns', 'pages'])),
  preset: described('the layout that a graphics library takes', choice(PRESET_NAMES)),
  background: described('colour that transparency is blended over (default black)', color),
  threshold: described('mono: a pixel darker than this is 1 (default 128)', integer(0, 256)),
  invert: described('invert the picture', boolean),
  dither: described('dithering', choice(['none', 'floyd-steinberg', 'ordered'])),
  resize: described('final size, such as 480x272', dimensions(LIMITS.pixelsPerSide)),
  fit: described('how to resize to another shape (default contain)', choice(['contain', 'cover', 'fill'])),
  rotate: described(
    'degrees clockwise',
    refined(integer(-360, 360), (degrees) => (degrees + 360) % 360),
  ),
  flip: described('mirror left to right (h) or top to bottom (v)', choice(['h', 'v'])),
};

export type PictureOptions = ObjectOf<typeof pictureOptionFields>;

/** Merges layers of options, the weakest first: device, manifest defaults, picture entries, flags. */
export function mergeOptions(...layers: readonly PictureOptions[]): PictureOptions {
  return Object.assign({}, ...layers);
}
