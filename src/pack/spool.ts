import { checksumOf, RunningChecksum } from '../files/checksum.js';
import { readSpan } from '../files/read.js';
import { Draft } from '../files/write.js';
import { giveBack } from '../image/spare.js';
import type { PlacedPicture } from '../layout/picture.js';
import type { Converted } from '../pixels/convert.js';
import type { PackedPixels } from '../pixels/packed.js';

/** Where a frame's bytes lie in a file. */
interface Span {
  layout: Omit<PackedPixels, 'data'>;
  offset: number;
  length: number;
  checksum: string;
}

/**
 * An Icon.bin of bare pixels, written while the pictures are still being converted. Holding them all in
 * memory costs several times what converting them does, because the system has to map and clear each page.
 *
 * It bets that they will be placed in the order in which they come. Whoever asks for a spooled picture's
 * `data` gets it read back, so a lost bet, or another output that needs the pixels, costs only time.
 */
export class Spool {
  readonly spans = new Map<PackedPixels, Span>();
  private readonly running = new RunningChecksum();
  private draft?: Draft;

  constructor(
    readonly file: string,
    private readonly alignBytes: number,
  ) {}

  /** The same picture, with its pixels on disk. Their memory is reused. */
  take(converted: Converted): Converted {
    if (converted.sequence || this.draft?.isDiscarded) return converted;
    const { data, ...layout } = converted.frames[0]!;
    this.draft ??= new Draft(this.file);
    const { draft, running } = this;
    const padding = (this.alignBytes - (running.length % this.alignBytes)) % this.alignBytes;
    const span = {
      layout,
      offset: running.length + padding,
      length: data.length,
      checksum: checksumOf(data),
    };
    const pieces = padding > 0 ? [Buffer.alloc(padding, 0xff), data] : [data];
    draft.append(pieces);
    for (const piece of pieces) running.add(piece);
    giveBack({ data });
    const pixels = spooled(draft.temporary, span);
    this.spans.set(pixels, span);
    return { ...converted, frames: [pixels] };
  }

  /** The finished file, if it is the image of exactly these pictures. */
  asImageOf(pictures: readonly PlacedPicture[]): { draft: Draft; checksum: string } | undefined {
    const isImage =
      pictures.length === this.spans.size &&
      pictures.every(({ pixels, address }) => this.spans.get(pixels)?.offset === address);
    return this.draft && isImage ? { draft: this.draft, checksum: String(this.running) } : undefined;
  }

  discard(): void {
    this.draft?.discard();
  }
}

function spooled(file: string, { layout, offset, length }: Span): PackedPixels {
  let data: Uint8Array | undefined;
  const get = (): Uint8Array => {
    data ??= readSpan(file, offset, Buffer.allocUnsafe(length));
    return data;
  };
  return Object.defineProperty({ ...layout }, 'data', { get, enumerable: true }) as PackedPixels;
}
