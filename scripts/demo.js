import { spawnSync } from 'node:child_process';
import { join, relative } from 'node:path';
import { root } from './bundle.js';

const example = join(root, 'examples', 'thermostat');

for (const args of [
  ['pack'],
  ['flash', '--port', 'sim'],
  ['settings', '--port', 'sim'],
  ['preview', 'home', '--flash', '.lcdtool/sim.bin', '-o', 'build/home.png'],
]) {
  console.log(`\n$ lcdtool ${args.join(' ')}`);
  const { status } = spawnSync(process.execPath, [join(root, 'bin', 'lcdtool.js'), ...args], {
    cwd: example,
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

const at = (...parts) => relative(root, join(example, ...parts));
console.log(`
The outputs:
  ${at('build', 'lcd')}         Icon.bin, Icon.h and Icon.c
  ${at('.lcdtool', 'sim.bin')}  the virtual module's flash
  ${at('build', 'home.png')}    the home screen, drawn from that flash`);
