import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

function randomFrom(seed) {
  let state = seed * 2654435761 + 1;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** RGB pixels like a product's screen: a gradient, flat cards, discs with soft edges, and rows of marks for text. */
function draw(width, height, seed) {
  const random = randomFrom(seed);
  const color = () => [random(256), random(256), random(256)];
  const rgb = Buffer.alloc(width * height * 3);
  const fill = (x, y, across, down, paint) => {
    const bytes = Buffer.from(paint);
    for (let row = y; row < Math.min(y + down, height); row++)
      rgb.fill(
        bytes,
        (row * width + Math.min(x, width)) * 3,
        (row * width + Math.min(x + across, width)) * 3,
      );
  };
  const [top, bottom] = [color(), color()];
  for (let y = 0; y < height; y++)
    fill(
      0,
      y,
      width,
      1,
      top.map((value, at) => value + ((bottom[at] - value) * y) / height),
    );
  for (let card = 0; card < width / 48; card++) {
    const [x, y, across, down] = [
      random(width),
      random(height),
      8 + random(width / 3),
      8 + random(height / 4),
    ];
    fill(x, y, across, down, color());
    const ink = color();
    for (let mark = 0; mark < across; mark++)
      fill(x + random(across), y + 2 + random(10), 1 + random(3), 1 + random(4), ink);
    const [radius, paint] = [4 + random(16), color()];
    for (let row = Math.max(0, y - radius); row < Math.min(height, y + radius); row++) {
      for (let column = Math.max(0, x - radius); column < Math.min(width, x + radius); column++) {
        const cover = Math.min(1, Math.max(0, radius - Math.hypot(column - x, row - y)));
        const at = (row * width + column) * 3;
        for (let channel = 0; channel < 3; channel++)
          rgb[at + channel] += (paint[channel] - rgb[at + channel]) * cover;
      }
    }
  }
  return rgb;
}

/** A 24-bit bottom-up BMP. The widths used here need no row padding. */
function bmpOf(rgb, width, height) {
  const file = Buffer.alloc(54 + rgb.length);
  file.write('BM');
  for (const [at, value] of [
    [2, file.length],
    [10, 54],
    [14, 40],
    [18, width],
    [22, height],
    [26, 0x18_0001],
  ])
    file.writeUInt32LE(value, at);
  for (let from = 0, y = 0; y < height; y++) {
    for (let to = 54 + (height - 1 - y) * width * 3, x = 0; x < width; x++, from += 3, to += 3)
      [file[to], file[to + 1], file[to + 2]] = [rgb[from + 2], rgb[from + 1], rgb[from]];
  }
  return file;
}

/** Writes picture number `index`, and returns its pixels as RGB565 by plain truncation, high byte first. */
export async function writePicture(folder, { kind, width, height }, index, seed = index) {
  const rgb = draw(width, height, seed);
  const raw = { width, height, channels: 3 };
  const file =
    kind === 'bmp'
      ? bmpOf(rgb, width, height)
      : await sharp(rgb, { raw }).png({ adaptiveFiltering: true }).toBuffer();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `p${String(index).padStart(5, '0')}.${kind}`), file);
  const expected = Buffer.alloc(width * height * 2);
  for (let from = 0, to = 0; from < rgb.length; from += 3, to += 2) {
    expected[to] = (rgb[from] & 0xf8) | (rgb[from + 1] >> 5);
    expected[to + 1] = ((rgb[from + 1] << 3) & 0xe0) | (rgb[from + 2] >> 3);
  }
  return expected;
}
