import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFolder, writeFiles } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { PACKAGED_UNIFONT, TINY_BDF } from './build-font.js';

const output = (folder: string, name: string) => readFileSync(join(folder, 'build', 'lcd', name));

it('packs a project of fonts alone, and follows its C files', async () => {
  const folder = tempFolder({
    'lcdtool.json': { fonts: { menu: { file: 'tiny.bdf', sources: 'src' } } },
    'tiny.bdf': TINY_BDF,
    'src/a.c': 'f("A");',
  });
  const glyphs = async () => {
    expect((await runCli(['pack'], folder)).code).toBe(0);
    return String(output(folder, 'Icon.c')).match(/U\+\w{4}/g);
  };
  expect(await glyphs()).toEqual(['U+0041']);
  writeFiles(folder, { 'src/new/b.c': 'f("中");' });
  expect(await glyphs()).toEqual(['U+0041', 'U+4E2D']);

  const before = output(folder, 'Icon.c');
  writeFiles(folder, { 'src/a.c': 'f("温");' });
  const { code, stderr } = await runCli(['pack'], folder);
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /lcdtool\.json:3:\d+: .*font "menu" \(tiny\.bdf\) has no glyph for "温" \(U\+6E29\)/,
  );
  expect(output(folder, 'Icon.c')).toEqual(before);
}, 60_000);

it.skipIf(lacks('gcc'))(
  'writes an HZK file whose macros find a glyph from plain chars',
  async () => {
    const folder = tempFolder({
      'lcdtool.json': { fonts: { song: { file: PACKAGED_UNIFONT, size: 16, hzk: true } } },
      'main.c': String.raw`#include <stdio.h>
#include "build/lcd/Icon.h"
int main(void) {
    const char *text = "\xD6\xD0";
    printf("%lu %d %d", FONT_SONG_HZK_OFFSET(text[0], text[1]), FONT_SONG_HZK_GLYPH_SIZE, FONT_SONG_HZK_SIZE);
    return 0;
}
`,
    });
    expect((await runCli(['pack'], folder)).code).toBe(0);
    execFileSync('gcc', ['-Wall', '-Wextra', '-Werror', 'main.c', '-o', 'main'], { cwd: folder });
    const [offset = 0, glyphSize = 0, size] = String(execFileSync(join(folder, 'main')))
      .split(' ')
      .map(Number);
    const hzk = output(folder, 'FONT_SONG.bin');
    expect(hzk.length).toBe(size);
    // The line for U+4E2D (中, D6D0) in unifont.hex.
    expect(hzk.toString('hex', offset, offset + glyphSize)).toBe(
      '01000100010001003ff8210821082108210821083ff821080100010001000100',
    );
  },
  60_000,
);
