import { cpSync } from 'node:fs';
import { installedFile } from '../../src/installation.js';
import { tempFolder } from './folder.js';

/** A copy of the thermostat example, as it is in a fresh clone. */
export function exampleCopy() {
  const folder = tempFolder();
  const filter = (path: string) => !/[\\/]thermostat[\\/](build|\.lcdtool|node_modules)$/.test(path);
  cpSync(installedFile('examples/thermostat'), folder, { recursive: true, filter });
  return folder;
}
