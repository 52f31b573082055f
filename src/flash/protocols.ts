import { existsSync } from 'node:fs';
import { UsageError } from '../errors.js';
import { didYouMean } from '../schema/field.js';
import { type ModuleOptions, simFileOf } from './connect.js';
import type { Download } from './download.js';
import { lcdtoolDownload } from './lcdtool/download.js';
import { profileDownload } from './profile/download.js';
import { loadProfile } from './profile/load.js';
import type { Profile } from './profile/profile.js';
import { SHORT_BLOCK_BYTES } from './xmodem/packets.js';
import { xmodem, xmodem1k, ymodem } from './xmodem/send.js';

export interface Protocol {
  name: string;
  /** Throws for a profile that describes only settings. */
  downloader(): Download;
  /** The receiver stores a whole number of these, because it is not told the image's size. */
  paddedToBytes?: number;
  profile?: Profile;
}

export interface ProtocolOptions extends ModuleOptions {
  /** `lcdtool` (the default), `xmodem`, `xmodem-1k`, `ymodem`, or the path of a profile. */
  protocol?: string;
}

const OWN_PROTOCOL: Protocol = { name: 'lcdtool', downloader: () => lcdtoolDownload };

const BUILT_IN: readonly Protocol[] = [
  OWN_PROTOCOL,
  { name: 'xmodem', downloader: () => xmodem, paddedToBytes: SHORT_BLOCK_BYTES },
  { name: 'xmodem-1k', downloader: () => xmodem1k, paddedToBytes: SHORT_BLOCK_BYTES },
  { name: 'ymodem', downloader: () => ymodem },
];

export function builtInProtocol(name: string): Protocol | undefined {
  return BUILT_IN.find((protocol) => protocol.name === name.toLowerCase());
}

async function protocolNamed(name: string): Promise<Protocol> {
  const builtIn = builtInProtocol(name);
  if (builtIn) return builtIn;
  if (!/[./\\]/.test(name) && !existsSync(name)) {
    const names = BUILT_IN.map((protocol) => protocol.name);
    throw new UsageError(
      `there is no protocol ${JSON.stringify(name)}`,
      didYouMean(name, names) ?? `Give ${names.join(', ')}, or the path of a profile.`,
    );
  }
  const profile = await loadProfile(name);
  return { name, downloader: () => profileDownload(profile), profile };
}

export async function protocolOf(options: ProtocolOptions): Promise<Protocol> {
  const protocol = await protocolNamed(options.protocol ?? OWN_PROTOCOL.name);
  if (protocol !== OWN_PROTOCOL && simFileOf(options) !== undefined) {
    throw new UsageError(
      `the virtual module speaks only the lcdtool protocol, not ${protocol.name}`,
      'Leave out --protocol, or give a real port.',
    );
  }
  return protocol;
}

/** For what only our loader can do. `what` completes "cannot ...". */
export function requireOwnProtocol(protocol: Protocol, what: string): void {
  if (protocol === OWN_PROTOCOL) return;
  throw new UsageError(
    `${protocol.name} cannot ${what}`,
    'That takes the lcdtool protocol, on a board that runs the loader (`lcdtool driver --loader`).',
  );
}
