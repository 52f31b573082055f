import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import sharp from 'sharp';
import { expect, it } from 'vitest';
import { installedFile } from '../src/installation.js';
import { launcher, runCli } from './support/cli.js';
import { exampleCopy } from './support/example.js';
import { tempFolder } from './support/folder.js';
import { lacks } from './support/needs.js';

const pixels = (file, area = { left: 0, top: 0, width: 480, height: 272 }) =>
  sharp(file).extract(area).removeAlpha().raw().toBuffer();
const README_PICTURE = installedFile('docs/images/thermostat.png');

/** Runs a build tool with `lcdtool` on its PATH. */
function build(cwd, program, ...args) {
  const bin = tempFolder();
  writeFileSync(join(bin, 'lcdtool'), `#!/bin/sh\nexec "${process.execPath}" "${launcher}" "$@"\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, LC_ALL: 'C', PATH: bin + delimiter + process.env.PATH };
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

it("the README's picture is what the flashed example shows, and its lock file is current", async () => {
  const cwd = exampleCopy();
  expect(JSON.parse((await runCli(['pack', '--json'], cwd)).stdout).changed).not.toContain('lcdtool.lock');
  await runCli(['flash', '--port', 'sim'], cwd);
  await runCli(['preview', 'home', '--flash', '.lcdtool/sim.bin', '-o', 'home.png'], cwd);
  expect((await pixels(join(cwd, 'home.png'))).equals(await pixels(README_PICTURE))).toBe(true);
});

it.skipIf(lacks('make', 'cc'))(
  'its Makefile builds firmware that draws the screen, with other digits',
  async () => {
    const cwd = exampleCopy();
    const make = () => build(cwd, 'make', 'LCDTOOL=lcdtool', 'CFLAGS=-std=c99 -Wall -Wextra -Werror');
    make();
    expect(make()).toMatch(/is up to date/);
    const isSame = async (area) =>
      (await pixels(join(cwd, 'build', 'firmware.png'), area)).equals(await pixels(README_PICTURE, area));
    expect(await isSame({ left: 200, top: 0, width: 280, height: 272 })).toBe(true);
    expect(await isSame({ left: 86, top: 124, width: 30, height: 48 })).toBe(false);
  },
);

it.skipIf(lacks('cmake', 'make', 'cc'))(
  "the docs' CMake recipe builds it, and compiles nothing twice",
  async () => {
    const cwd = exampleCopy();
    await runCli(['driver', '--out', 'driver'], cwd);
    const [, recipe] = /```cmake\n(.*?)```/s.exec(readFileSync(installedFile('docs/builds.md'), 'utf8'));
    const target = `cmake_minimum_required(VERSION 3.20)
project(thermostat C)
add_executable(firmware firmware/ui.c firmware/desktop.c driver/lcd_driver.c driver/lcd_core.c)
target_include_directories(firmware PRIVATE driver)
`;
    writeFileSync(join(cwd, 'CMakeLists.txt'), target + recipe);
    build(cwd, 'cmake', '-B', 'out');
    expect(build(cwd, 'cmake', '--build', 'out')).toMatch(/Building C.*Icon\.c/);
    expect(build(cwd, 'cmake', '--build', 'out')).not.toMatch(/Building C/);
  },
);
