/** npm and npx pass on a Ctrl-C that the terminal has delivered already. */
const ECHO_MS = 500;

/** Aborts at the first Ctrl-C, so that the work can stop in good order. A second one ends the process. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAtMs: number | undefined;
  const stop = (): void => {
    firstAtMs ??= performance.now();
    if (performance.now() - firstAtMs > ECHO_MS) process.exit(130);
    controller.abort();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
