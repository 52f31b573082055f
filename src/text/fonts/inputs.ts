import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileFailure } from '../../files/failure.js';
import { beforeWildcards, findInAnyCase, realPath, relativePath } from '../../files/paths.js';
import type { FontSpec } from './fields.js';

const C_FILE = /\.(c|h|cc|cpp|cxx|hh|hpp|hxx|ino|inc)$/i;
const OWN_OUTPUT = /^Icon\.[ch]$/;

/** The absolute path of a file that the manifest names, in whatever letter case it is stored. */
export function inputPath(root: string, typed: string): string {
  const path = resolve(root, typed);
  return findInAnyCase(path) ?? path;
}

/**
 * The files of one entry of `sources`, in a fixed order, and the folders that were searched. A folder
 * stands for the C and C++ files in and below it. Hidden folders and the output folder are not entered.
 */
export async function findSources(
  typed: string,
  root: string,
  outFolder: string,
): Promise<{ files: string[]; folders: string[] }> {
  const path = inputPath(root, typed);
  let start = beforeWildcards(path);
  const pattern = relativePath(start, path);
  start = inputPath(root, start);
  if (!existsSync(start)) return { files: [], folders: [] };
  if (!statSync(start).isDirectory()) return { files: pattern === '.' ? [start] : [], folders: [] };

  const wanted =
    pattern === '.'
      ? (below: string) => C_FILE.test(below)
      : (await import('picomatch')).default(pattern, { nocase: true });
  const depth = pattern === '.' || pattern.includes('**') ? Infinity : pattern.split('/').length;
  const files: string[] = [];
  const folders: string[] = [];
  const realOut = realPath(outFolder);
  const entered = new Set([realOut, realPath(start)]);

  function walk(folder: string, below: readonly string[]): void {
    folders.push(folder);
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      throw fileFailure('read', relativePath(root, folder), error);
    }
    for (const entry of entries) {
      const [file, way] = [join(folder, entry.name), [...below, entry.name]];
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      // Where the output folder is the source folder itself, each pack would otherwise change its own input.
      if (OWN_OUTPUT.test(entry.name) && realPath(folder) === realOut) continue;
      const kind = entry.isSymbolicLink() && existsSync(file) ? statSync(file) : entry;
      if (kind.isFile() && wanted(way.join('/'))) files.push(file);
      else if (kind.isDirectory() && way.length < depth && !entered.has(realPath(file))) {
        entered.add(realPath(file));
        walk(file, way);
      }
    }
  }
  walk(start, []);
  return { files, folders };
}

/** Every file that building these fonts reads, and the folders in which a new file could join them. */
export async function fontInputs(
  specs: ReadonlyMap<string, FontSpec> | undefined,
  root: string,
  outFolder: string,
): Promise<{ files: string[]; folders: string[] }> {
  const [files, folders] = [new Set<string>(), new Set<string>()];
  for (const spec of specs?.values() ?? []) {
    for (const file of spec.file) files.add(inputPath(root, file));
    for (const typed of spec.sources ?? []) {
      const found = await findSources(typed, root, outFolder);
      for (const file of found.files) files.add(file);
      for (const folder of found.folders) folders.add(folder);
    }
  }
  return { files: [...files], folders: [...folders] };
}
