import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { bundle, root } from './bundle.js';

await bundle();
const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: root, stdio: 'inherit' });
