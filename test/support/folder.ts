import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes files below `folder`. A plain object is written as JSON. */
export function writeFiles(folder: string, files: Record<string, string | Uint8Array | object>) {
  for (const [name, contents] of Object.entries(files)) {
    const file = join(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    const plain = typeof contents === 'string' || contents instanceof Uint8Array;
    writeFileSync(file, plain ? contents : JSON.stringify(contents, null, 2));
  }
}

/** A new folder with these files, removed when the test ends. */
export function tempFolder(files: Record<string, string | Uint8Array | object> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'lcdtool-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  writeFiles(folder, files);
  return folder;
}
