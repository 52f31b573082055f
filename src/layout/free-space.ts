export interface Span {
  address: number;
  size: number;
}

export function overlaps(a: Span, b: Span): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}

/** The gaps that some spans leave between 0 and a capacity. */
export class FreeSpace {
  private readonly gaps: { start: number; end: number }[] = [];

  constructor(capacity: number, taken: readonly Span[]) {
    let start = 0;
    for (const { address, size } of taken.toSorted((a, b) => a.address - b.address)) {
      const end = Math.min(address, capacity);
      if (end > start) this.gaps.push({ start, end });
      start = Math.max(start, address + size);
    }
    if (capacity > start) this.gaps.push({ start, end: capacity });
  }

  /** The index of the first gap that ends after `address`. */
  private indexAt(address: number): number {
    let [low, high] = [0, this.gaps.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.gaps[middle]!.end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** How much is free from `address` on, without a break. */
  roomAt(address: number): number {
    const gap = this.gaps[this.indexAt(address)];
    return gap && gap.start <= address ? gap.end - address : 0;
  }

  /** Takes exactly this span, if all of it is free. */
  claim({ address, size }: Span): boolean {
    if (this.roomAt(address) < size) return false;
    const index = this.indexAt(address);
    const { start, end } = this.gaps[index]!;
    const left = [
      { start, end: address },
      { start: address + size, end },
    ];
    this.gaps.splice(index, 1, ...left.filter((gap) => gap.end > gap.start));
    return true;
  }

  /** Takes the first aligned room of this size, and returns its address. */
  take(size: number, align: number): number | undefined {
    for (const gap of this.gaps) {
      const address = Math.ceil(gap.start / align) * align;
      if (address + size > gap.end) continue;
      gap.start = address + size;
      return address;
    }
    return undefined;
  }
}
