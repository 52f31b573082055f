import { closeSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { checksumOf } from '../files/checksum.js';
import { relativePath } from '../files/paths.js';
import type { FileWrite } from '../files/transaction.js';
import { piecesOf } from '../files/write.js';
import type { Converted } from '../pixels/convert.js';
import type { PackedPixels } from '../pixels/packed.js';
import type { CacheFolder } from './cache-folder.js';

/** A frame's bytes are not copied where an output (Icon.bin) holds them already: the cache points there. */
interface StoredFrame extends Omit<PackedPixels, 'data'> {
  data: [file: string, offset: number, length: number, checksum: string];
}

type Index = Record<string, Omit<Converted, 'frames'> & { frames: StoredFrame[] }>;

/** Converted pictures, by a key that covers the source's bytes and every option. */
export class PixelCache {
  private readonly index: Index;
  private readonly descriptors = new Map<string, number>();

  constructor(private readonly folder: CacheFolder) {
    this.index = folder.load<Index>('index') ?? {};
  }

  private read([file, offset, length, checksum]: StoredFrame['data']): Uint8Array {
    if (!this.descriptors.has(file))
      this.descriptors.set(file, openSync(resolve(this.folder.root, file), 'r'));
    const data = Buffer.allocUnsafe(length);
    const found = data.subarray(0, readSync(this.descriptors.get(file)!, data, 0, length, offset));
    if (checksumOf(found) !== checksum) throw new Error('changed since it was stored');
    return data;
  }

  get(key: string): Converted | undefined {
    const stored = this.index[key];
    try {
      return (
        stored && {
          ...stored,
          frames: stored.frames.map((each) => ({ ...each, data: this.read(each.data) })),
        }
      );
    } catch {
      return undefined;
    }
  }

  /** Windows cannot replace a file that is open. */
  close(): void {
    for (const descriptor of this.descriptors.values()) closeSync(descriptor);
    this.descriptors.clear();
  }
}

/** Replaces what is cached with `converted`, now that `outputs` are on disk. */
export function savePixels(
  folder: CacheFolder,
  converted: ReadonlyMap<string, Converted>,
  outputs: readonly FileWrite[],
): void {
  const homes = new Map<Uint8Array, [file: string, offset: number]>();
  for (const { file, contents } of outputs) {
    if (typeof contents === 'string') continue;
    const name = relativePath(folder.root, file);
    let offset = 0;
    for (const piece of piecesOf(contents)) {
      homes.set(piece, [name, offset]);
      offset += piece.length;
    }
  }
  const spare = {
    name: relativePath(folder.root, folder.file('pixels')),
    pieces: [] as Uint8Array[],
    length: 0,
  };
  const store = (frame: PackedPixels): StoredFrame => {
    const { data } = frame;
    if (!homes.has(data)) {
      homes.set(data, [spare.name, spare.length]);
      spare.pieces.push(data);
      spare.length += data.length;
    }
    return { ...frame, data: [...homes.get(data)!, data.length, checksumOf(data)] };
  };
  const index: Index = {};
  for (const [key, picture] of converted) index[key] = { ...picture, frames: picture.frames.map(store) };
  folder.write('pixels', spare.pieces);
  folder.save('index', index);
}
