import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, transform } from 'esbuild';
import { bundlePage } from './bundle-page.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

/** Small packages that nearly every run needs. Finding and loading them one file at a time would cost more than they do. */
const BUNDLED = ['color-name', 'commander', 'fastest-levenshtein', 'jsonc-parser'];

const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const forNode = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  logLevel: 'warning',
};

/**
 * Turns one of esbuild's chunks into a function body for bin/chunks.js. Plain bindings will do, and are faster
 * than the getters of a general conversion: chunks form no cycles, and no export is ever assigned again.
 */
function asFunctionBody(text) {
  const asObject = (list, order) => list.replace(/([\w$]+) as ([\w$]+)/g, order);
  return (
    text
      .replace(
        /^import \{([^}]*)\} from ("[^"]+");$/gm,
        (_, list, id) => `const {${asObject(list, '$1: $2')}} = require(${id});`,
      )
      .replace(/^import (?:\* as )?([\w$]+) from ("[^"]+");$/gm, 'const $1 = require($2);')
      .replace(/^import ("[^"]+");$/gm, 'require($1);')
      .replace(/^export \{([^}]*)\};$/m, (_, list) => `module.exports = {${asObject(list, '$2: $1')}};`)
      .replace(/\bimport\(("(?:\.\/|node:)[^"]+")\)/g, 'Promise.resolve().then(() => require($1))')
      .replace(/\bimport\("/g, 'importPackage("')
      .replaceAll('import.meta.url', "require('node:url').pathToFileURL(__filename).href")
      // commander needs this, with all of Node's networking behind it, only for subcommands that are other programs.
      .replace('var childProcess = __require("node:child_process");', '')
  );
}

/** The CLI, cut into chunks at each `import()`, so that a command loads only what it runs. Returns their hash. */
async function bundleCli() {
  const { outputFiles } = await build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts' },
    outdir: dist,
    outExtension: { '.js': '.cjs' },
    splitting: true,
    write: false,
  });
  const hash = createHash('sha1');
  for (const { path, text } of outputFiles) {
    const { code } = await transform(asFunctionBody(text), {
      minifyWhitespace: true,
      lineLimit: 200,
      banner: "'use strict';",
    });
    writeFileSync(path, code);
    hash.update(code);
  }
  return hash.digest('hex');
}

/** The manifest's JSON Schema comes from the same table that reads a manifest. */
async function writeSchema() {
  const outfile = join(dist, 'manifest-fields.js');
  await build({ ...forNode, entryPoints: ['src/project/manifest.ts'], outfile });
  const { manifestField } = await import(pathToFileURL(outfile));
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
  mkdirSync(dist);
  const [buildId] = await Promise.all([
    bundleCli(),
    build({ ...forNode, entryPoints: ['src/index.ts'], outfile: join(dist, 'index.js') }),
    writeSchema(),
    bundlePage(root),
  ]);
  writeFileSync(join(dist, 'build-id'), buildId);
  writeLicences();
  execFileSync(process.execPath, [join(root, 'scripts', 'compile-chunks.js')]);
}
