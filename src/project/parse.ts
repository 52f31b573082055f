import { dirname, relative } from 'node:path';
import { parseDocument } from '../schema/document.js';
import { holdsPath, manifestField } from './manifest.js';
import { devicesOf, type Project, type ProjectOptions } from './project.js';

/** The project that a manifest with this text would be. Reads nothing from disk. */
export function parseProject(text: string, manifestFile: string, options: ProjectOptions = {}): Project {
  const { read, locate } = parseDocument(text, relative(options.cwd ?? '.', manifestFile), holdsPath);
  const manifest = read(manifestField);
  const root = dirname(manifestFile);
  return { root, manifestFile, manifestText: text, manifest, ...devicesOf(manifest, options), locate };
}
