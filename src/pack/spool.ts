import { RunningChecksum } from '../files/checksum.js';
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
  crcBefore: number;
  crc: number;
  /** Once someone has asked for them. */
  data?: Uint8Array;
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
  /** Small pictures are gathered, and written together. */
  private readonly batch = Buffer.allocUnsafeSlow(64 * 1024);
  private batched = 0;
  /** One getter for all, so that the pictures share a shape and the code that handles them stays fast. */
  private readonly lazyData: PropertyDescriptor;

  constructor(
    readonly file: string,
    private readonly alignBytes: number,
  ) {
    const load = (span: Span): Uint8Array => {
      span.data ??= readSpan(this.flush().temporary, span.offset, Buffer.allocUnsafe(span.length));
      return span.data;
    };
    const { spans } = this;
    this.lazyData = {
      enumerable: true,
      get(this: PackedPixels) {
        return load(spans.get(this)!);
      },
    };
  }

  private flush(): Draft {
    this.draft ??= new Draft(this.file);
    if (this.batched > 0) this.draft.append([this.batch.subarray(0, this.batched)]);
    this.batched = 0;
    return this.draft;
  }

  private append(bytes: Uint8Array): void {
    this.running.add(bytes);
    if (this.batched + bytes.length > this.batch.length) this.flush().append([bytes]);
    else {
      this.batch.set(bytes, this.batched);
      this.batched += bytes.length;
    }
  }

  /** The same picture, with its pixels on disk. Their memory is reused. */
  take(converted: Converted): Converted {
    if (converted.sequence || this.draft?.isDiscarded) return converted;
    const { data, ...layout } = converted.frames[0]!;
    const { running } = this;
    const padding = (this.alignBytes - (running.length % this.alignBytes)) % this.alignBytes;
    if (padding > 0) this.append(Buffer.alloc(padding, 0xff));
    const [offset, crcBefore] = [running.length, running.crc];
    this.append(data);
    giveBack({ data });
    const span = { layout, offset, length: data.length, crcBefore, crc: running.crc };
    const pixels = Object.defineProperty({ ...layout }, 'data', this.lazyData) as PackedPixels;
    this.spans.set(pixels, span);
    return { ...converted, frames: [pixels] };
  }

  /** The finished file, if it is the image of exactly these pictures. */
  asImageOf(pictures: readonly PlacedPicture[]): { draft: Draft; checksum: string } | undefined {
    const isImage =
      pictures.length === this.spans.size &&
      pictures.every(({ pixels, address }) => this.spans.get(pixels)?.offset === address);
    return isImage ? { draft: this.flush(), checksum: String(this.running) } : undefined;
  }

  discard(): void {
    this.draft?.discard();
  }
}
