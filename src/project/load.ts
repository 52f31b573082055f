import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { DEFAULT_DEVICE, deviceById } from '../devices/list.js';
import { readBytes } from '../files/read.js';
import { decodeText } from '../files/text.js';
import { LIMITS } from '../limits.js';
import { parseDocument } from '../schema/document.js';
import { holdsPath, MANIFEST_NAME, manifestField } from './manifest.js';
import type { Project } from './project.js';

export interface ProjectOptions {
  /** The working folder (default: the process's). */
  cwd?: string;
  /** The manifest file (default: lcdtool.json, from `cwd` upwards, if there is one). */
  manifest?: string;
  /** A device's id, in place of the manifest's. */
  device?: string;
}

export function findManifest(folder: string): string | undefined {
  const file = join(folder, MANIFEST_NAME);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findManifest(dirname(folder));
}

/** The project that a manifest with this text would be. Reads nothing from disk. */
export function parseProject(text: string, manifestFile: string, options: ProjectOptions = {}): Project {
  const document = parseDocument(text, relative(options.cwd ?? '.', manifestFile), holdsPath);
  const manifest = document.read(manifestField);
  const own = manifest.device ?? DEFAULT_DEVICE;
  const asked = options.device === undefined ? own : deviceById.read(options.device, []);
  // `--device generic` keeps the screen and flash size that the manifest gives its board.
  const device = asked.id === own.id ? own : asked;
  return {
    root: dirname(manifestFile),
    manifestFile,
    manifestText: text,
    manifest,
    device,
    locate: document.locate,
  };
}

export async function loadProject(options: ProjectOptions = {}): Promise<Project> {
  const cwd = resolve(options.cwd ?? '.');
  const file = options.manifest === undefined ? findManifest(cwd) : resolve(cwd, options.manifest);
  if (file === undefined) {
    const device = options.device === undefined ? DEFAULT_DEVICE : deviceById.read(options.device, []);
    return { root: cwd, manifest: {}, device, locate: (error) => error };
  }
  const { text } = await decodeText(readBytes(file, LIMITS.manifestBytes, relative(cwd, file)));
  return parseProject(text, file, options);
}
