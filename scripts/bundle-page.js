import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

/** Bundles the studio's page into dist/studio/. */
export async function bundlePage(root) {
  const entry = join(root, 'src', 'studio', 'page', 'main.tsx');
  if (!existsSync(entry)) return;
  await build({ entryPoints: [entry], outdir: join(root, 'dist', 'studio'), bundle: true, minify: true });
}
