import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';

/** Runs a program to its end. It gets no input: ucsim takes a pipe for a console, and stops or waits. */
export async function run(folder: string, program: string, ...args: string[]) {
  const child = spawn(program, args, { cwd: folder, stdio: ['ignore', 'pipe', 'pipe'], timeout: 120_000 });
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { failed: code !== 0, stdout, stderr };
}

/** Runs a compiler or linker, which must succeed without a word. */
export async function silently(folder: string, command: readonly string[], ...args: string[]) {
  const result = await run(folder, command[0], ...command.slice(1), ...args);
  expect(result, [...command, ...args].join(' ')).toEqual({ failed: false, stdout: '', stderr: '' });
}

export const STRICT = ['-Wall', '-Wextra', '-pedantic', '-Wconversion', '-Wshadow', '-Os'];
export const GCC = ['gcc', '-std=c99', ...STRICT];
export const SDCC = ['sdcc', '-mmcs51', '--std-c99'];
export const avrGcc = (chip: string) => ['avr-gcc', `-mmcu=${chip}`, '-std=c99', ...STRICT];

/** Keil C51 takes C89, and has keywords of its own. Here one is empty and the rest are syntax errors. */
const LIKE_KEIL = [
  ...['gcc', '-std=c89', ...STRICT, '-Wno-overlength-strings', '-D__C51__', '-Dcode=', '-Didata='],
  ...'data bdata xdata pdata bit sbit sfr small compact large far using interrupt reentrant alien'
    .split(' ')
    .map((keyword) => `-D${keyword}=@`),
];

export const COMPILERS: Record<string, string[]> = {
  gcc: GCC,
  'g++': ['g++', '-x', 'c++', '-std=c++11', ...STRICT],
  'arm-none-eabi-gcc': ['arm-none-eabi-gcc', '-mcpu=cortex-m0', '-mthumb', '-std=c99', ...STRICT],
  'avr-gcc for 32 KiB': avrGcc('atmega328p'),
  'avr-gcc for 256 KiB': avrGcc('atmega2560'),
  'avr-g++': ['avr-g++', '-mmcu=atmega2560', '-x', 'c++', '-std=gnu++11', '-Wall', '-Wextra', '-Os'],
  sdcc: SDCC,
  'gcc with the rules of Keil C51': LIKE_KEIL,
};

export const COMPILER_PROGRAMS = [...new Set(Object.values(COMPILERS).map(([program]) => program))];

/** Builds C files for this computer, runs them, and gives what they print. */
export async function buildAndRun(folder: string, ...args: string[]) {
  await silently(folder, GCC, ...args, '-o', 'program');
  const result = await run(folder, './program');
  expect({ failed: result.failed, stderr: result.stderr }).toEqual({ failed: false, stderr: '' });
  return result.stdout;
}
