import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { bundlePage } from './bundle-page.js';

export const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const forNode = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies),
  logLevel: 'warning',
};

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

/** Bundles the CLI, the library and the studio page into dist/. Each `import()` becomes a chunk of its own. */
export async function bundle() {
  rmSync(dist, { recursive: true, force: true });
  const { metafile } = await build({
    ...forNode,
    entryPoints: { cli: 'src/cli/main.ts', index: 'src/index.ts' },
    outdir: dist,
    splitting: true,
    metafile: true,
  });
  const hash = createHash('sha1');
  for (const file of Object.keys(metafile.outputs).sort()) hash.update(readFileSync(join(root, file)));
  writeFileSync(join(dist, 'build-id'), hash.digest('hex'));
  await Promise.all([writeSchema(), bundlePage(root)]);
}
