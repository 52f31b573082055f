import type { Size } from '../schema/values.js';
import { blankRaster, type Raster, wordsOf } from './raster.js';
import { resample } from './resample.js';

/** The picture options that change size and shape. They apply in the order grid, rotate, flip, resize. */
export interface Shaping {
  grid?: Size;
  /** Clockwise: 0, 90, 180 or 270. */
  rotate?: number;
  flip?: 'h' | 'v';
  /** The final size. */
  resize?: Size;
  fit?: 'contain' | 'cover' | 'fill';
  animate?: boolean;
}

/** A size after, or before, a turn. */
export function turnedSize({ width, height }: Size, degrees = 0): Size {
  return degrees % 180 === 0 ? { width, height } : { width: height, height: width };
}

export function crop(source: Raster, left: number, top: number, { width, height }: Size): Raster {
  const result = blankRaster(width, height);
  for (let y = 0; y < height; y++) {
    const start = ((top + y) * source.width + left) * 4;
    result.data.set(source.data.subarray(start, start + width * 4), y * width * 4);
  }
  return result;
}

/** Centres the picture on transparency. An odd pixel of margin goes to the right or the bottom. */
export function padTo(source: Raster, size: Size | undefined): Raster {
  if (!size || (size.width === source.width && size.height === source.height)) return source;
  const result = blankRaster(size.width, size.height);
  const [left, top] = [(size.width - source.width) >> 1, (size.height - source.height) >> 1];
  for (let y = 0, rowBytes = source.width * 4; y < source.height; y++) {
    result.data.set(
      source.data.subarray(y * rowBytes, (y + 1) * rowBytes),
      ((top + y) * size.width + left) * 4,
    );
  }
  return result;
}

function orient(source: Raster, degrees: number, flip: Shaping['flip']): Raster {
  if (degrees === 0 && !flip) return source;
  const { width, height } = turnedSize(source, degrees);
  // How far a step right and a step down in the result go in the source.
  const row = source.width;
  let [right, down] =
    degrees === 90 ? [-row, 1] : degrees === 180 ? [-1, -row] : degrees === 270 ? [row, -1] : [1, row];
  if (flip === 'h') right = -right;
  if (flip === 'v') down = -down;
  const corner = Math.max(0, -right) * (width - 1) + Math.max(0, -down) * (height - 1);
  const result = blankRaster(width, height);
  const [from, to] = [wordsOf(source), wordsOf(result)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) to[y * width + x] = from[corner + y * down + x * right]!;
  }
  return result;
}

/** Which middle `span` of a picture is scaled to which `size`, before it is turned. */
export function fitting(
  source: Size,
  { resize, rotate, fit = 'contain' }: Shaping,
): { span: Size; size: Size } {
  const span = { width: source.width, height: source.height };
  if (!resize) return { span, size: span };
  const box = turnedSize(resize, rotate);
  if (fit === 'fill') return { span, size: box };
  const scales = [box.width / source.width, box.height / source.height];
  if (fit === 'cover') {
    const scale = Math.max(...scales);
    return { span: { width: box.width / scale, height: box.height / scale }, size: box };
  }
  const side = (length: number): number => Math.max(1, Math.round(length * Math.min(...scales)));
  return { span, size: { width: side(source.width), height: side(source.height) } };
}

function scale(source: Raster, shaping: Shaping): Raster {
  const { span, size } = fitting(source, shaping);
  if (span.width !== size.width || span.height !== size.height) return resample(source, span, size);
  if (size.width === source.width && size.height === source.height) return source;
  // Only a cut is needed, and one at half a pixel would blur.
  return crop(source, (source.width - size.width) >> 1, (source.height - size.height) >> 1, size);
}

/** Turns, mirrors and scales. With `contain` the result may be smaller than `resize`: see `padTo`. */
export function transform(source: Raster, shaping: Shaping): Raster {
  return orient(scale(source, shaping), shaping.rotate ?? 0, shaping.flip);
}
