import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { DEFAULT_DEVICE, deviceById, OWN_BOARD } from '../devices/list.js';
import { readBytes } from '../files/read.js';
import { decodeText } from '../files/text.js';
import { LIMITS } from '../limits.js';
import type { PictureOptions } from '../pixels/options.js';
import { parseDocument } from '../schema/document.js';
import { holdsPath, MANIFEST_NAME, type Manifest, manifestField } from './manifest.js';
import type { Project } from './project.js';

export interface ProjectOptions {
  /** The working folder (default: the process's). */
  cwd?: string;
  /** The manifest file (default: lcdtool.json, from `cwd` upwards, if there is one). */
  manifest?: string;
  /** A device's id, in place of the manifest's. */
  device?: string;
  /** The picture options that were given as flags. */
  options?: PictureOptions;
}

export function findManifest(folder: string): string | undefined {
  const file = join(folder, MANIFEST_NAME);
  if (existsSync(file)) return file;
  return dirname(folder) === folder ? undefined : findManifest(dirname(folder));
}

/** A preset is for a graphics library on the user's own board, so with one, that is the default device. */
function devicesOf(
  manifest: Manifest,
  { device, options }: ProjectOptions,
): Pick<Project, 'device' | 'ownDevice'> {
  const ownDevice = manifest.device ?? (manifest.defaults?.preset ? OWN_BOARD : DEFAULT_DEVICE);
  const unasked = options?.preset && !manifest.device ? OWN_BOARD : ownDevice;
  const asked = device === undefined ? unasked : deviceById.read(device, []);
  // `--device generic` keeps the screen and flash size that the manifest gives its board.
  return { ownDevice, device: asked.id === ownDevice.id ? ownDevice : asked };
}

/** The project that a manifest with this text would be. Reads nothing from disk. */
export function parseProject(text: string, manifestFile: string, options: ProjectOptions = {}): Project {
  const { read, locate } = parseDocument(text, relative(options.cwd ?? '.', manifestFile), holdsPath);
  const manifest = read(manifestField);
  const root = dirname(manifestFile);
  return { root, manifestFile, manifestText: text, manifest, ...devicesOf(manifest, options), locate };
}

export async function loadProject(options: ProjectOptions = {}): Promise<Project> {
  const cwd = resolve(options.cwd ?? '.');
  const file = options.manifest === undefined ? findManifest(cwd) : resolve(cwd, options.manifest);
  if (file === undefined)
    return { root: cwd, manifest: {}, ...devicesOf({}, options), locate: (error) => error };
  const { text } = await decodeText(readBytes(file, LIMITS.manifestBytes, relative(cwd, file)));
  return parseProject(text, file, options);
}
