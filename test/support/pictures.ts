import sharp from 'sharp';

type Paint = number[] | ((x: number, y: number) => number[]);

/** RGBA pixels from a colour, or a function that gives one, as [r, g, b] or [r, g, b, a]. */
export function raster(width: number, height: number, paint: Paint) {
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) data.set(Array.isArray(paint) ? paint : paint(x, y), (y * width + x) * 4);
  }
  return { width, height, data };
}

/** Repeatable noise, different for each seed. */
export function noise(seed: number) {
  return (x: number, y: number) => {
    let hash = Math.imul(x + 1, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b) ^ Math.imul(seed + 1, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    return [hash >>> 24, (hash >>> 16) & 255, (hash >>> 8) & 255];
  };
}

export function png(width: number, height: number, paint: Paint) {
  return sharp(raster(width, height, paint).data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}

/** A plain 24-bit bottom-up BMP, written without any of the code under test. */
export function bmp(width: number, height: number, paint: Paint) {
  const { data } = raster(width, height, paint);
  const stride = Math.ceil((width * 3) / 4) * 4;
  const file = Buffer.alloc(54 + stride * height);
  file.write('BM');
  file.writeUInt32LE(file.length, 2);
  file.writeUInt32LE(54, 10);
  file.writeUInt32LE(40, 14);
  file.writeInt32LE(width, 18);
  file.writeInt32LE(height, 22);
  file.writeUInt16LE(1, 26);
  file.writeUInt16LE(24, 28);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const to = 54 + (height - 1 - y) * stride + x * 3;
      for (let channel = 0; channel < 3; channel++)
        file[to + channel] = data[(y * width + x) * 4 + 2 - channel];
    }
  }
  return file;
}
