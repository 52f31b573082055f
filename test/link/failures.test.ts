import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openLink } from '../../src/link/open.js';
import { openFailure } from '../../src/link/serial-failure.js';
import { tempFolder } from '../support/folder.js';
import { lacks } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';

const baud = 256_000;

describe("serialport's errors, as its source words them", () => {
  it.each([
    ['linux', '/dev/ttyUSB9', 'Error: Permission denied, cannot open /dev/ttyUSB9', /usermod -aG dialout/],
    [
      'linux',
      '/dev/ttyUSB9',
      'Error: No such file or directory, cannot open /dev/ttyUSB9',
      /no such port.*brltty/s,
    ],
    [
      'linux',
      '/dev/ttyUSB9',
      'Error: Device or resource busy, cannot open /dev/ttyUSB9',
      /another program.*lsof/s,
    ],
    ['linux', 'COM3', 'Error: No such file or directory, cannot open COM3', /Windows name/],
    ['linux', '/tmp/busy', 'Error: No such file or directory, cannot open /tmp/busy', /no such port/],
    [
      'linux',
      '/dev/ttyS0',
      'Error: Invalid argument || while setting custom baud rate of 256000',
      /refuses 256000 baud.*--baud/s,
    ],
    ['linux', '/dev/ttyS9', 'Error: Input/output error setting custom baud rate of 256000', /Replug/],
    ['darwin', '/dev/tty.usb1', 'Error: Resource busy, cannot open /dev/tty.usb1', /use \/dev\/cu\.usb1/],
    [
      'darwin',
      '/dev/cu.usb1',
      'Error: Invalid argument calling ioctl(.., IOSSIOSPEED, 256000 )',
      /refuses 256000/,
    ],
    ['win32', 'COM10', 'Opening COM10: Access denied', /another program.*Close the serial monitor/s],
    ['win32', 'COM10', 'Opening COM10: File not found', /no such port.*Device Manager/s],
    ['win32', 'COM1', 'Open (SetCommState): The parameter is incorrect', /refuses 256000/],
    ['win32', 'COM4', 'Open (SetCommState): Unknown error code 31', /check its driver/],
  ] as const)('%s, %s: %s', (platform, path, text, remedy) => {
    const { message, hint } = openFailure(path, baud, new Error(text), platform);
    expect(message).toContain(path);
    expect(`${message}\n${hint}`).toMatch(remedy);
  });
});

describe.skipIf(lacks('socat'))('a serial port', () => {
  it('is not an ordinary file, which stays as it was', async () => {
    const file = join(tempFolder({ 'Icon.bin': 'pixels' }), 'Icon.bin');
    await expect(openLink(file, { baud })).rejects.toThrow('not a serial port');
    expect(readFileSync(file, 'utf8')).toBe('pixels');
  });

  it('is busy while it is open, and free after', async () => {
    const { host } = await ptyPair();
    const first = await openLink(host, { baud });
    await expect(openLink(host, { baud })).rejects.toThrow('another program is using it');
    await first.close();
    await (await openLink(host, { baud })).close();
  });

  it('opens with a warning when it has no control lines to set', async () => {
    const { host } = await ptyPair();
    const warnings: string[] = [];
    await (await openLink(host, { baud, dtr: false, onWarning: (text) => warnings.push(text) })).close();
    expect(warnings).toEqual([`${host} has no DTR or RTS line to set`]);
  });

  it('does not drop DTR when it closes', async () => {
    const { host } = await ptyPair();
    execFileSync('stty', ['-F', host, 'hupcl']);
    await (await openLink(host, { baud: 9600 })).close();
    expect(String(execFileSync('stty', ['-F', host, '-a']))).toContain('-hupcl');
  });

  it('gives up on a peer that does not read', async () => {
    const link = await openLink((await ptyPair()).host, { baud });
    await expect(link.write(Buffer.alloc(2 ** 22))).rejects.toThrow('stopped taking bytes');
    await link.close();
  });

  it('fails a waiting write when it is unplugged', async () => {
    const { host, unplug } = await ptyPair();
    const link = await openLink(host, { baud: 300 });
    const writing = expect(link.write(Buffer.alloc(2 ** 22))).rejects.toThrow('is gone');
    await link.clock.sleep(100);
    await unplug();
    await writing;
    await link.close();
  });
});

describe('a TCP port', () => {
  async function server(onClient: (socket: Socket) => void) {
    const listener = createServer(onClient).listen(0, '127.0.0.1');
    await once(listener, 'listening');
    onTestFinished(() => void listener.close());
    return { listener, port: `tcp://127.0.0.1:${(listener.address() as AddressInfo).port}` };
  }

  it('says that nothing listens', async () => {
    const { listener, port } = await server(() => {});
    await once(listener.close(), 'close');
    await expect(openLink(port, { baud })).rejects.toThrow(
      `cannot connect to ${port}: the connection was refused`,
    );
  });

  it('stops connecting on Ctrl-C', async () => {
    const { port } = await server((socket) => socket.destroy());
    await expect(openLink(port, { baud, signal: AbortSignal.abort() })).rejects.toThrow('nothing was sent');
  });

  it('gives up on a peer that does not read', async () => {
    const sockets: Socket[] = [];
    const { port } = await server((socket) => sockets.push(socket.on('error', () => {})));
    const link = await openLink(port, { baud: 4_000_000 });
    await expect(link.write(Buffer.alloc(2 ** 26))).rejects.toThrow('stopped taking bytes');
    await link.close();
    for (const socket of sockets) socket.destroy();
  });
});
