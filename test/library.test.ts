import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../src/index.js';
import { installedFile } from '../src/installation.js';
import { pictureOptionFields } from '../src/pixels/options.js';
import { tempFolder } from './support/folder.js';
import { bmp } from './support/pictures.js';

const RED = bmp(2, 1, [255, 0, 0]);

it('exports what has been released, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['LcdError', 'convert', 'flash', 'pack', 'writeSettings']);
});

it('has a type for every picture option', () => {
  const [, body] = /interface PictureOptions \{(.*?)\}/s.exec(
    readFileSync(installedFile('src/index.ts'), 'utf8'),
  );
  expect(body.match(/\w+(?=\?:)/g).sort()).toEqual(Object.keys(pictureOptionFields).sort());
});

it("takes options in the manifest's spelling, and refuses wrong ones", async () => {
  const { width, frames } = await library.convert(RED, { resize: '1x1', fit: 'fill', byteOrder: 'little' });
  expect([width, ...frames[0].data]).toEqual([1, 0x00, 0xf8]);
  const wrong = library.pack({ cwd: tempFolder(), dihter: 'none' });
  await expect(wrong).rejects.toBeInstanceOf(library.LcdError);
  await expect(wrong).rejects.toMatchObject({ hint: 'Did you mean "dither"?' });
});

it("runs the docs' program from the built package", () => {
  const [, program] = /```js\n(.*?)```/s.exec(readFileSync(installedFile('docs/library.md'), 'utf8'));
  const cwd = tempFolder({ 'assets/logo.bmp': RED, 'main.mjs': program, 'node_modules/.keep': '' });
  symlinkSync(installedFile('.'), join(cwd, 'node_modules', 'lcdtool'), 'junction');
  const output = execFileSync(process.execPath, ['main.mjs'], { cwd, encoding: 'utf8' });
  expect(output).toBe('LOGO 0\nflash\n7\n1024\n');
  expect(readFileSync(join(cwd, '.lcdtool', 'sim.bin')).toString('hex', 512, 516)).toBe('f800f800');
});
