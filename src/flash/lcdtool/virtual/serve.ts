import type { Link } from '../../../link/link.js';
import { linkPair } from '../../../link/pair.js';
import { openVirtualModule, type VirtualOptions } from './files.js';
import { VirtualLoader, type VirtualModule } from './loader.js';

const INTERRUPT_CHECK_MS = 100;

/** Answers on `link` until `signal` aborts. Rejects when the port goes, or the module's files fail. */
export async function serveVirtualModule(
  link: Link,
  module: VirtualModule,
  signal?: AbortSignal,
): Promise<void> {
  const loader = new VirtualLoader(module);
  // Timers overshoot, so each wait counts from where the one before should have ended.
  let overshootMs = 0;
  while (!signal?.aborted) {
    for (const { afterMs, wire } of loader.receive(await link.read(INTERRUPT_CHECK_MS))) {
      overshootMs -= afterMs;
      if (overshootMs < 0) {
        const startMs = link.clock.nowMs();
        await link.clock.sleep(-overshootMs);
        overshootMs += link.clock.nowMs() - startMs;
      }
      await link.write(wire);
    }
  }
}

/** A link with a virtual module at its other end, until it is closed. */
export function openVirtualLink(
  file: string,
  options: VirtualOptions & { name?: string; baud?: number },
): Link {
  const module = openVirtualModule(file, options);
  const [host, far] = linkPair({ name: options.name ?? 'sim', baud: options.baud });
  // A full disk is the cause that the user needs to hear, not that the link then closed.
  let failure: unknown;
  const served = serveVirtualModule(far, module).catch((error: unknown) => {
    failure = error;
    return far.close();
  });
  const explain = (error: unknown): never => {
    throw failure ?? error;
  };
  return {
    ...host,
    get baud() {
      return host.baud;
    },
    write: (bytes) => host.write(bytes).catch(explain),
    read: (timeoutMs) => host.read(timeoutMs).catch(explain),
    async close() {
      await host.close();
      await served;
      module.close();
    },
  };
}
