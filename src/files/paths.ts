import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** `file` as seen from `folder`, with forward slashes on every system. */
export function relativePath(folder: string, file: string): string {
  // Both are nearly always normal already, and `relative` is slow enough to show with a thousand pictures.
  if (file.startsWith(folder + sep) && !/(^|[\\/])\.{0,2}([\\/]|$)/.test(file.slice(folder.length + 1)))
    return file.slice(folder.length + 1).replaceAll(sep, '/');
  return relative(folder, file).replaceAll(sep, '/') || '.';
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path as Windows and macOS compare them: without regard to letter case or to how accents are stored. */
export function foldPath(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** The path with links followed, as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

/** Finds `Assets/Logo.BMP` as `assets/logo.bmp`, so that a manifest written on Windows also builds on Linux. */
export function findInAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : findInAnyCase(dirname(path));
  if (folder === undefined) return undefined;
  try {
    const name = readdirSync(folder).find((each) => foldPath(each) === foldPath(basename(path)));
    return name === undefined ? undefined : join(folder, name);
  } catch {
    return undefined;
  }
}

/** Equal for two names of one file, also through links and on disks that ignore letter case. */
export function fileIdentity(file: string): string {
  const found = existsSync(file) ? statSync(file, { bigint: true }) : undefined;
  return found?.ino ? `${found.dev}:${found.ino}` : realPath(resolve(file));
}

export const GLOB = /[*?[{]/;

/** The folder in front of a path's first wildcard; the path itself if it exists, or has none. */
export function beforeWildcards(path: string): string {
  let folder = path;
  while (GLOB.test(folder) && !existsSync(folder)) folder = dirname(folder);
  return folder;
}

/** Where a search for `path` starts, in whatever letter case that is stored. */
export function searchedFolder(path: string): string {
  const folder = beforeWildcards(path);
  return findInAnyCase(folder) ?? folder;
}
