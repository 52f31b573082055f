// Installs the committed package as users do, outside the checkout, and runs it. Needs git and the npm registry.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './bundle.js';

const scratch = mkdtempSync(join(tmpdir(), 'lcdtool-install-'));
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const npm = (cwd, ...args) =>
  run(cwd, process.execPath, process.env.npm_execpath, ...args, '--no-audit', '--no-fund');

function checkDemo(clone) {
  assert.match(npm(clone, 'run', 'demo'), /Icon\.bin/);
  assert.ok(existsSync(join(clone, 'examples', 'thermostat', 'build', 'home.png')));
  assert.equal(run(clone, 'git', 'status', '--porcelain'), '', 'the demo changed a committed file');
}

async function checkStudio(project, launcher) {
  const studio = spawn(process.execPath, [launcher, 'studio', '--no-open', '--quiet'], {
    cwd: project,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(studio, 'close');
  try {
    const [url] = await once(studio.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    for (const file of ['', 'main.js', 'main.css'])
      assert.equal((await fetch(new URL(file, String(url).trim()))).status, 200);
  } finally {
    studio.kill();
    await closed;
  }
}

async function checkCommands(project, installed) {
  const launcher = join(installed, 'bin', 'lcdtool.js');
  const lcdtool = (...args) => run(project, process.execPath, launcher, ...args);
  lcdtool('pack');
  assert.match(lcdtool('flash', '--port', 'sim'), /verified/i);
  const image = readFileSync(join(project, 'build', 'lcd', 'Icon.bin'));
  assert.ok(image.equals(readFileSync(join(project, '.lcdtool', 'sim.bin')).subarray(0, image.length)));
  lcdtool('preview', 'home', '-o', 'home.png');
  lcdtool('driver', '--loader', '--out', 'loader');
  lcdtool('ports');
  await checkStudio(project, launcher);
}

/** Compiled against the shipped types, then run. */
function checkLibrary(project) {
  const source = `import { type PackResult, pack } from 'lcdtool';
const result: PackResult = await pack({ check: true });
if (result.changed.length > 0 || result.pictures.length === 0) throw new Error('unexpected result');
`;
  writeFileSync(join(project, 'use.mts'), source);
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  run(project, process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.mts');
  run(project, process.execPath, 'use.mjs');
}

try {
  const clone = join(scratch, 'clone');
  run(scratch, 'git', 'clone', '--quiet', root, clone);
  const example = join(scratch, 'example');
  cpSync(join(clone, 'examples', 'thermostat'), example, { recursive: true });
  rmSync(join(example, 'package.json'));
  checkDemo(clone);
  console.log('ok: npm run demo in a fresh clone');

  npm(clone, 'pack', '--loglevel=warn', '--pack-destination', scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  const gitUrl = `git+${pathToFileURL(clone)}`;
  for (const [name, from, global] of [
    ['tarball', tarball, false],
    ['git URL', gitUrl, false],
    ['tarball, globally', tarball, true],
    ['git URL, globally', gitUrl, true],
  ]) {
    const project = mkdtempSync(join(scratch, 'project-'));
    cpSync(example, project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{ "private": true }');
    const where = global ? ['--global', '--install-links', '--prefix', join(project, 'global')] : [];
    mkdirSync(join(project, 'global'));
    npm(project, 'install', ...where, from);
    await checkCommands(project, join(npm(project, 'root', ...where).trim(), 'lcdtool'));
    if (!global) checkLibrary(project);
    console.log(`ok: installed from a ${name}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
