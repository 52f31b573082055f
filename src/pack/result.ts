export interface PackedPicture {
  name: string;
  /** Relative to the manifest, with forward slashes. */
  source: string;
  width: number;
  height: number;
  format: string;
  /** Its sector, slot or byte offset. Null where pictures live in the firmware. */
  address: number | null;
  /** Of its pixels. */
  bytes: number;
}

/** What `pack --json` prints. Paths are relative to the working folder, with forward slashes. */
export interface PackResult {
  device: string;
  /** What `used`, `reserved` and `capacity` count. */
  unit: 'bytes' | 'slots';
  used: number;
  /** Kept empty by the lock file. */
  reserved: number;
  /** Null where lcdtool knows of no limit. */
  capacity: number | null;
  /** Every output, changed or not. */
  files: string[];
  /** What this run wrote or removed; with `check`, what it would have. */
  changed: string[];
  warnings: string[];
  pictures: PackedPicture[];
}
