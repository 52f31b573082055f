/**
 * Until the returned function is called, Ctrl-C runs `tidy` before it ends the process. Like any listener it
 * cannot cut into code that does not wait. A program that listens for the signal itself is left to it.
 */
export function tidyOnSignal(tidy: () => void = () => {}): () => void {
  const signals = (['SIGINT', 'SIGTERM'] as const).filter((name) => process.listenerCount(name) === 0);
  const release = (): void => {
    for (const name of signals) process.off(name, resend);
  };
  const resend = (name: NodeJS.Signals): void => {
    tidy();
    release();
    process.kill(process.pid, name);
  };
  for (const name of signals) process.on(name, resend);
  // Two turns of the event loop: a signal that came meanwhile is delivered between them.
  return () => void setImmediate(() => setImmediate(release));
}
