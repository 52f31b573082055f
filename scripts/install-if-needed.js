// Lets `npm test`, `npm run demo` and an install from git start from a bare clone.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);

if (!existsSync(new URL('node_modules/esbuild', root))) {
  console.error('Installing dependencies (npm ci)...');
  // `npm install --global GIT_URL` hands its own settings down to this script; they must not apply here.
  const flags = [
    '--global=false',
    '--location=project',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ];
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, 'ci', ...flags], {
    cwd: fileURLToPath(root),
    stdio: ['ignore', 2, 2],
  });
  process.exit(status ?? 1);
}
