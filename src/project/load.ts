import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { readBytes } from '../files/read.js';
import { decodeText } from '../files/text.js';
import { LIMITS } from '../limits.js';
import { MANIFEST_NAME } from './file-names.js';
import { devicesOf, type Project, type ProjectOptions } from './project.js';

export function findManifest(folder: string): string | undefined {
  const file = join(folder, MANIFEST_NAME);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findManifest(dirname(folder));
}

export async function loadProject(options: ProjectOptions = {}): Promise<Project> {
  const cwd = resolve(options.cwd ?? '.');
  const file = options.manifest === undefined ? findManifest(cwd) : resolve(cwd, options.manifest);
  if (file === undefined)
    return { root: cwd, manifest: {}, ...devicesOf({}, options), locate: (error) => error };
  const { text } = await decodeText(readBytes(file, LIMITS.manifestBytes, relative(cwd, file)));
  return (await import('./parse.js')).parseProject(text, file, options);
}
