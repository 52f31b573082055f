import { Canvas } from '../devices/canvas.js';
import { type Device, isLit } from '../devices/device.js';
import type { Point } from '../devices/geometry.js';
import type { Raster } from '../image/raster.js';
import { unpackPixels } from '../pixels/pack.js';
import type { PackedPixels } from '../pixels/packed.js';
import { fromRgb565, type Rgb, toRgb565 } from '../schema/color.js';

/** A colour of a screen, as the device shows it. */
export function panelColor({ panel, format }: Device, color: Rgb): Rgb {
  if (panel) return isLit(color) ? panel.lit : panel.unlit;
  return format === 'rgb565' ? fromRgb565(toRgb565(color)) : color;
}

/** Packed pixels as the device shows them: on a one-bit panel, in the panel's own colours. */
export function panelRaster({ panel }: Device, pixels: PackedPixels): Raster {
  const raster = unpackPixels(pixels);
  if (!panel || pixels.format !== 'mono') return raster;
  const canvas = new Canvas(raster.width, raster.height, panel.unlit);
  canvas.paint(canvas.area, (x, y) =>
    raster.data[(y * raster.width + x) * 4] === 0 ? panel.lit : undefined,
  );
  return canvas.raster();
}

/** Whether these are the very bytes that the module's manual asks for. */
export function isNative({ format }: Device, pixels: PackedPixels): boolean {
  return (
    pixels.format === format &&
    pixels.byteOrder === 'big' &&
    pixels.bitOrder === 'msb' &&
    pixels.scan === 'rows'
  );
}

/** Whether the module would take these bytes, if perhaps with colours or bits in the wrong order. */
export function isDrawable({ format }: Device, pixels: PackedPixels): boolean {
  return pixels.format.replace('bgr', 'rgb') === format && pixels.scan === 'rows';
}

/** Blends a picture over the canvas. What hangs over its edges is cut off. */
export function paste(canvas: Canvas, { width, height, data }: Raster, at: Point): void {
  const [x, y] = [Math.max(0, at.x), Math.max(0, at.y)];
  const [right, bottom] = [Math.min(canvas.width, at.x + width), Math.min(canvas.height, at.y + height)];
  if (right <= x || bottom <= y) return;
  canvas.paint({ x, y, width: right - x, height: bottom - y }, (column, row, beneath) => {
    const from = ((y + row - at.y) * width + x + column - at.x) * 4;
    const alpha = data[from + 3]!;
    const mixed = (channel: number, shift: number): number =>
      Math.round((data[from + channel]! * alpha + ((beneath >> shift) & 0xff) * (255 - alpha)) / 255) <<
      shift;
    return mixed(0, 16) | mixed(1, 8) | mixed(2, 0);
  });
}
