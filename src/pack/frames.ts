import { checksumOf } from '../files/checksum.js';
import type { Picture, Sequence } from '../layout/picture.js';
import type { Converted } from '../pixels/convert.js';
import type { PackedPixels } from '../pixels/packed.js';

function isEqual(a: PackedPixels, b: PackedPixels): boolean {
  return (
    a.width === b.width && String(a.palette) === String(b.palette) && Buffer.compare(a.data, b.data) === 0
  );
}

/** One file's pictures: itself, or its numbered frames, of which equal ones are stored once. */
export function picturesOf(
  name: string,
  source: string,
  { frames, sequence, delaysMs }: Converted,
): { pictures: Picture[]; sequence?: Sequence } {
  if (!sequence) return { pictures: [{ name, source, pixels: frames[0]! }] };
  const firsts = new Map<string, Picture>();
  const pictures = frames.map((pixels, index): Picture => {
    const picture = { name: `${name}_${index}`, source, pixels };
    const key = `${checksumOf(pixels.data)} ${pixels.palette}`;
    const first = firsts.get(key);
    if (first && isEqual(first.pixels, pixels))
      return { ...picture, pixels: first.pixels, sameAs: first.name };
    firsts.set(key, picture);
    return picture;
  });
  return { pictures, sequence: { name, source, frames: pictures.map((each) => each.name), delaysMs } };
}
