import { ERASED } from '../plan.js';

/** Where the bytes are kept. */
export interface Cells {
  read(address: number, length: number): Buffer;
  write(address: number, bytes: Uint8Array): void;
}

interface ChipTimes {
  pageProgramMs: number;
  sectorEraseMs: number;
  blockEraseMs: number;
  /** Reading and hashing depend on the board, not on the chip. */
  readMsPerKiB: number;
}

/** The typical times quoted for a Winbond W25Q64JV (256 bytes, 4 KiB, 64 KiB). We have not measured one. */
export const W25Q_TIMES: ChipTimes = {
  pageProgramMs: 0.4,
  sectorEraseMs: 45,
  blockEraseMs: 150,
  readMsPerKiB: 0,
};
const NO_TIMES: ChipTimes = { pageProgramMs: 0, sectorEraseMs: 0, blockEraseMs: 0, readMsPerKiB: 0 };

export const PAGE_BYTES = 256;
export const SECTOR_BYTES = 4096;
export const BLOCK_BYTES = 0x10000;

export interface ChipOptions {
  /** `true` for a W25Q's. Without them, everything is instant. */
  chipTimes?: boolean | ChipTimes;
  /** Bytes that will not program: once erased, they stay 0xFF. */
  stuckAddresses?: readonly number[];
}

/** NOR flash: erasing sets every bit, and programming only clears bits. */
export class NorFlash {
  readonly #cells: Cells;
  readonly #times: ChipTimes;
  readonly #stuckAddresses: readonly number[];
  #busyMs = 0;

  constructor(cells: Cells, { chipTimes, stuckAddresses = [] }: ChipOptions = {}) {
    this.#cells = cells;
    this.#times = chipTimes === true ? W25Q_TIMES : chipTimes || NO_TIMES;
    this.#stuckAddresses = stuckAddresses;
  }

  read(address: number, length: number): Buffer {
    this.#busyMs += (length / 1024) * this.#times.readMsPerKiB;
    return this.#cells.read(address, length);
  }

  /** One sector or one block. */
  erase(address: number, length: number): void {
    this.#busyMs += length === BLOCK_BYTES ? this.#times.blockEraseMs : this.#times.sectorEraseMs;
    this.#cells.write(address, Buffer.alloc(length, ERASED));
  }

  program(address: number, bytes: Uint8Array): void {
    this.#busyMs += Math.ceil(bytes.length / PAGE_BYTES) * this.#times.pageProgramMs;
    const before = this.#cells.read(address, bytes.length);
    const after = before.map((byte, index) => byte & bytes[index]!);
    for (const stuck of this.#stuckAddresses) {
      if (stuck >= address && stuck < address + bytes.length)
        after[stuck - address] = before[stuck - address]!;
    }
    this.#cells.write(address, after);
  }

  /** A board keeps its status in this chip too, at a sector erase and a page for each change. */
  chargeForStatus(): void {
    this.#busyMs += this.#times.sectorEraseMs + this.#times.pageProgramMs;
  }

  /** How long a real chip would have taken for all that was done since the last call. */
  takeBusyMs(): number {
    const busyMs = this.#busyMs;
    this.#busyMs = 0;
    return busyMs;
  }
}
