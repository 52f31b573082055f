export const MANIFEST_NAME = 'lcdtool.json';
export const DEFAULT_OUT = 'build/lcd';

/** `lcdtool.lock` beside `lcdtool.json`; `front.lock` beside `front.json`. */
export function lockFileOf(manifestFile: string): string {
  return `${manifestFile.replace(/\.jsonc?$/i, '')}.lock`;
}
