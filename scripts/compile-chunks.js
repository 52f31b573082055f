// Run as a process of its own, with Node's default flags: V8 uses compiled code only under the flags that made it.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { compileChunk, compiledFolder } from '../bin/chunks.js';

const names = readdirSync(dirname(compiledFolder)).filter((name) => name.endsWith('.cjs'));
// Otherwise a function is compiled only when it is first called.
setFlagsFromString('--no-lazy');
const scripts = names.map((name) => compileChunk(name));
setFlagsFromString('--lazy');
mkdirSync(compiledFolder);
for (const [at, name] of names.entries())
  writeFileSync(join(compiledFolder, name), scripts[at].createCachedData());
