import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Bundles the studio's page into dist/studio/. */
export async function bundlePage(root) {
  const page = join(root, 'src', 'studio', 'page');
  const licence = readFileSync(join(root, 'node_modules', 'preact', 'LICENSE'), 'utf8');
  await build({
    entryPoints: ['main.tsx', 'index.html', 'icon.svg'].map((name) => join(page, name)),
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: join(root, 'dist', 'studio'),
    bundle: true,
    minify: true,
    charset: 'utf8',
    target: ['chrome109', 'firefox115', 'safari16'],
    banner: { js: `/*! This file includes Preact.\n\n${licence}*/` },
    logLevel: 'warning',
  });
}
