import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file that ships with lcdtool, such as `templates/loader/x.c`. src/ and dist/ stand equally deep. */
export function installedFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** Tells two builds of lcdtool apart, also when their version numbers are equal. */
export function installedBuild(): string {
  return `${installedVersion()} ${readFileSync(installedFile('dist/build-id'), 'utf8')}`;
}

export function installedVersion(): string {
  return JSON.parse(readFileSync(installedFile('package.json'), 'utf8')).version;
}
