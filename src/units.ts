/** `12,288`, the same in every locale. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 picture`, `1,024 pictures`. */
export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `512 bytes`, `255.5 KiB`, `6 MiB`. */
export function formatSize(bytes: number): string {
  if (bytes < 1024) return plural(bytes, 'byte');
  if (bytes < 2 ** 20) return `${Number((bytes / 1024).toFixed(1))} KiB`;
  if (bytes < 2 ** 30) return `${Number((bytes / 2 ** 20).toFixed(2))} MiB`;
  return `${Number((bytes / 2 ** 30).toFixed(2))} GiB`;
}

/** `0x1FF`, padded with zeros to `digits`. */
export function formatHex(value: number, digits = 1): string {
  return `0x${value.toString(16).toUpperCase().padStart(digits, '0')}`;
}

/** `a5 5a 01`, as traces and frame lists show bytes. */
export function formatBytes(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}
