import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { installedFile } from '../src/installation.js';
import { runCli } from './support/cli.js';
import { exampleCopy } from './support/example.js';
import { tempFolder } from './support/folder.js';

const markdownIn = (folder) =>
  readdirSync(installedFile(folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((name) => name.endsWith('.md') && !name.includes('node_modules'));
const textOf = (page) => readFileSync(installedFile(page), 'utf8');
const pages = ['README.md', 'README.zh-CN.md', ...markdownIn('docs'), ...markdownIn('examples')];

function wordsOf(line) {
  const words = Array.from(line.matchAll(/"([^"]*)"|'([^']*)'|(#.*)|(\S+)/g));
  return words.filter((word) => !word[3]).map((word) => word[1] ?? word[2] ?? word[4]);
}

const testedLines = (page) =>
  Array.from(textOf(page).matchAll(/^ *```sh tested\n(.*?)```/gms), ([, block]) => block.split('\n'))
    .flat()
    .filter((line) => wordsOf(line).length > 0);

it.each(pages.filter((page) => testedLines(page).length > 0))(
  'the commands in %s run in the example',
  async (page) => {
    const cwd = exampleCopy();
    for (const line of testedLines(page)) {
      const [program, ...args] = wordsOf(line);
      expect(program).toBe('lcdtool');
      const { code, stderr } = await runCli(args, cwd);
      expect(code, `${line}\n${stderr}`).toBe(0);
    }
  },
);

it('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g))
      .filter(([, path, anchor]) => {
        const target = path ? posix.join(posix.dirname(page), path) : page;
        return !existsSync(installedFile(target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

describe('--help', () => {
  const commands = readdirSync(installedFile('src/cli/commands')).map((name) => name.replace('.ts', ''));

  it.each(commands)('of %s has an example, and every flag that the docs give it', async (command) => {
    const { code, stdout } = await runCli([command, '--help'], tempFolder());
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(new RegExp(`Examples?:\\n +lcdtool ${command}`)),
    ]);
    const calls = pages.flatMap(
      (page) => textOf(page).match(new RegExp(`lcdtool ${command} [^\`\\n&|#]*`, 'g')) ?? [],
    );
    const flags = calls.flatMap((call) => call.match(/(?<= )--[a-z][\w-]*/g) ?? []);
    expect(flags.filter((flag) => !new RegExp(`${flag.replace('no-', '(no-)?')}\\b`).test(stdout))).toEqual(
      [],
    );
  });
});
