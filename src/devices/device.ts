import type { FormatName } from '../pixels/options.js';
import type { SettingRanges } from './settings.js';

/** Where a device keeps pictures, and so what a picture's address means. */
export type Storage =
  /** Records of a header sector and pixels; the address is a sector number. */
  | { kind: 'sectors'; sectorBytes: number; sectorCount: number }
  /** One picture a slot, loaded by the vendor's tool; the address is the slot number. */
  | { kind: 'slots'; slotCount: number }
  /** Bare pixels; the address is a byte offset. */
  | { kind: 'bytes'; alignBytes: number; capacityBytes?: number }
  /** C arrays in the user's firmware; there is no address. */
  | { kind: 'firmware' };

export const OUTPUT_KINDS = ['bin', 'h', 'c', 'hex', 'bmp'] as const;
export type OutputKind = (typeof OUTPUT_KINDS)[number];

/** A module's facts, as data. */
export interface Device {
  id: string;
  name: string;
  /** Unknown for a `generic` board until the manifest gives it. */
  screen?: { width: number; height: number };
  format: FormatName;
  bus: string;
  storage: Storage;
  /** What `pack` writes unless `--emit` says otherwise. */
  outputs: readonly OutputKind[];
  settings: SettingRanges;
}

/** The size of the flash that `lcdtool flash` writes: 0 if there is none, undefined if only the board knows. */
export function pictureFlashBytes({ storage }: Device): number | undefined {
  if (storage.kind === 'sectors') return storage.sectorBytes * storage.sectorCount;
  return storage.kind === 'bytes' ? storage.capacityBytes : 0;
}
