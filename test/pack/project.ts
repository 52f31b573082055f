import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { packProject } from '../../src/pack/pack.js';
import { loadProject } from '../../src/project/load.js';
import { runCli } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folder.js';
import { bmp } from '../support/pictures.js';

export const RED = bmp(2, 2, [255, 0, 0]);
export const BLUE = bmp(2, 2, [0, 0, 255]);

/** A temporary project, and the things that tests do with one. */
export function project(files = {}) {
  const cwd = tempFolder(files);
  const path = (name) => join(cwd, name);
  const pack = async (options = {}) =>
    packProject(await loadProject({ cwd, ...options }), { cwd, ...options });
  return {
    cwd,
    path,
    pack,
    run: (...args) => runCli(args, cwd),
    write: (more) => writeFiles(cwd, more),
    remove: (name) => rmSync(path(name), { recursive: true }),
    read: (name) => readFileSync(path(name)),
    text: (name) => readFileSync(path(name), 'utf8'),
    outputs: (folder = 'build/lcd') =>
      readdirSync(path(folder))
        .filter((name) => name !== '.lcdtool-outputs')
        .sort(),
    addresses: async (options) =>
      Object.fromEntries((await pack(options)).pictures.map((each) => [each.name, each.address])),
    /** Every file's identity, date and contents: equal only if nothing was written. */
    snapshot: (folder = '.') =>
      readdirSync(path(folder), { recursive: true })
        .sort()
        .map((name) => [name, statSync(path(join(folder, name)))])
        .filter(([, stats]) => stats.isFile())
        .map(([name, { ino, mtimeMs }]) => [
          name,
          ino,
          mtimeMs,
          readFileSync(path(join(folder, name)), 'base64'),
        ]),
  };
}
