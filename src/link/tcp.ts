import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { LcdError, systemCode } from '../errors.js';
import { Inbox } from './inbox.js';
import type { Link, LinkOptions } from './link.js';
import { wireLink } from './wire.js';

interface Address {
  host: string;
  port: number;
}

const CONNECT_MS = 5000;
const LINGER_MS = 250;

const CHECK_HOST = 'Check the host name, the network and any firewall between.';
const CAUSES: Record<string, [cause: string, hint: string]> = {
  ECONNREFUSED: [
    'the connection was refused',
    'Nothing listens there. Start ser2net, QEMU or `lcdtool simulate` first, and check the port number.',
  ],
  ENOTFOUND: ['no such host', CHECK_HOST],
  EAI_AGAIN: ['the host name could not be looked up', CHECK_HOST],
  EHOSTUNREACH: ['the host cannot be reached', CHECK_HOST],
  ENETUNREACH: ['the network cannot be reached', CHECK_HOST],
  ETIMEDOUT: [`no answer in ${CONNECT_MS / 1000} seconds`, CHECK_HOST],
  EADDRINUSE: ['another program listens there', 'Stop it, or choose another port number.'],
  EADDRNOTAVAIL: ['that is not an address of this computer', 'Use 127.0.0.1.'],
  EACCES: ['permission denied', 'Choose a port number above 1023, and check the firewall.'],
};

function socketFailure(action: string, error: unknown): LcdError {
  const [cause, hint] = CAUSES[systemCode(error) ?? ''] ?? [(error as Error).message, CHECK_HOST];
  return new LcdError(`cannot ${action}: ${cause}`, hint);
}

function socketLink(name: string, socket: Socket, { baud, onWarning }: LinkOptions): Link {
  const inbox = new Inbox();
  const lost = new LcdError(
    `${name} closed the connection`,
    'Check that the server still runs, that it can open its serial port, and that it has no other client.',
  );
  const lose = (): void => inbox.fail(lost);
  // Protocols wait for short replies, which Nagle's algorithm would hold back.
  socket.setNoDelay(true).setKeepAlive(true, 5000);
  socket.on('data', (bytes: Buffer) => inbox.push(bytes));
  socket.on('end', lose).on('error', lose).on('close', lose);
  return wireLink(
    name,
    baud,
    {
      bufferBytes: 32_768,
      write: (bytes) =>
        new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(lost) : resolve()))),
      drain: async () => {},
      async setBaud(next) {
        onWarning?.(`${name} carries no baud rate; if a serial port is behind it, set that to ${next}`);
      },
      async release(drained) {
        // Destroying a socket with unread input resets it, and the peer may then lose our last bytes.
        if (drained)
          await once(socket.end(), 'close', { signal: AbortSignal.timeout(LINGER_MS) }).catch(() => {});
        socket.destroy();
      },
    },
    inbox,
  );
}

export async function openTcp(name: string, { host, port }: Address, options: LinkOptions): Promise<Link> {
  const socket = connect({ host, port, timeout: CONNECT_MS });
  socket.once('timeout', () => socket.destroy(Object.assign(new Error(), { code: 'ETIMEDOUT' })));
  try {
    await once(socket, 'connect', { signal: options.signal });
  } catch (error) {
    socket.destroy();
    if (options.signal?.aborted) throw new LcdError(`stopped while connecting to ${name}; nothing was sent`);
    throw socketFailure(`connect to ${name}`, error);
  }
  return socketLink(name, socket.setTimeout(0), options);
}

export interface TcpListener {
  /** The number that the system chose, if 0 was asked for. */
  port: number;
  /** The next client, in order of arrival. Undefined once `signal` has aborted. */
  accept(): Promise<Link | undefined>;
  close(): void;
}

/** The module's side of a `tcp://` port. */
export async function listenTcp(
  name: string,
  { host, port }: Address,
  options: LinkOptions,
): Promise<TcpListener> {
  const waiting: Link[] = [];
  const server = createServer((socket) => waiting.push(socketLink(name, socket, options)));
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw socketFailure(`listen on ${name}`, error);
  }
  const { signal } = options;
  return {
    port: (server.address() as AddressInfo).port,
    async accept() {
      try {
        if (waiting.length === 0) await once(server, 'connection', { signal });
      } catch (error) {
        if (!signal?.aborted) throw socketFailure(`listen on ${name}`, error);
      }
      return signal?.aborted ? undefined : waiting.shift();
    },
    close() {
      server.close();
      for (const link of waiting) void link.close();
    },
  };
}
