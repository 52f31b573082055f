import type { Raster } from './raster.js';
import { openWithSharp } from './sharp.js';

export async function encodePng({ width, height, data }: Raster): Promise<Uint8Array> {
  return (await openWithSharp(data, { raw: { width, height, channels: 4 } })).png().toBuffer();
}
