import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const launcher = fileURLToPath(new URL('../../bin/lcdtool.js', import.meta.url));

/** Starts the built CLI, and stops it when the test ends. */
export function startCli(args: string[], cwd: string, env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [launcher, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  let ended = false;
  const done = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => {
      ended = true;
      resolve({ code, ...output });
    }),
  );
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });

  /** Resolves with the match once either stream shows `pattern`. */
  async function waitFor(pattern: RegExp) {
    for (;;) {
      const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
      if (match) return match;
      if (ended)
        throw new Error(`lcdtool ended without printing ${pattern}:\n${output.stdout}${output.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
  return { child, output, done, waitFor };
}

/** Runs the built CLI to its end. */
export function runCli(args: string[], cwd: string, env: Record<string, string> = {}) {
  return startCli(args, cwd, env).done;
}
