import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { bundlePage } from './bundle-page.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

/** Small packages that nearly every run needs. Finding and loading them one file at a time would cost more than they do. */
const BUNDLED = ['color-name', 'commander', 'fastest-levenshtein', 'jsonc-parser'];

const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const forNode = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  logLevel: 'warning',
};

/** One CommonJS file starts sooner than modules do. What is behind an `import()` still runs only when asked for. */
const asCommonJs = {
  ...forNode,
  format: 'cjs',
  define: { 'import.meta.url': 'ownUrl' },
  banner: { js: `'use strict';const ownUrl = require('node:url').pathToFileURL(__filename).href;` },
};

/** The manifest's JSON Schema comes from the same table that reads a manifest. */
async function writeSchema() {
  const outfile = join(dist, 'manifest-fields.cjs');
  await build({ ...asCommonJs, entryPoints: ['src/project/manifest.ts'], outfile });
  const { manifestField } = createRequire(import.meta.url)(outfile);
  rmSync(outfile);
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'lcdtool.json',
    allowComments: true,
    allowTrailingCommas: true,
    ...manifestField.schema,
  };
  writeFileSync(join(dist, 'lcdtool.schema.json'), `${JSON.stringify(schema, null, 2)}\n`);
}

function writeLicences() {
  const texts = [...BUNDLED, 'preact'].map((name) => {
    const folder = join(root, 'node_modules', name);
    const licence = readdirSync(folder).find((file) => /^licen[sc]e/i.test(file));
    return `${name}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
  });
  writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), texts.join('\n\n'));
}

/** Bundles the CLI, the library and the studio page into dist/. */
export async function bundle() {
  rmSync(dist, { recursive: true, force: true });
  const cli = join(dist, 'cli.cjs');
  await Promise.all([
    build({
      ...asCommonJs,
      entryPoints: ['src/cli/main.ts'],
      outfile: cli,
      minifyWhitespace: true,
      lineLimit: 200,
    }),
    build({ ...forNode, format: 'esm', entryPoints: ['src/index.ts'], outfile: join(dist, 'index.js') }),
    writeSchema(),
    bundlePage(root),
  ]);
  const hash = createHash('sha1').update(readFileSync(cli));
  writeFileSync(join(dist, 'build-id'), hash.digest('hex'));
  writeLicences();
}
