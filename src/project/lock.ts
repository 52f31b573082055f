import { existsSync } from 'node:fs';
import { LcdError } from '../errors.js';
import { readBytes } from '../files/read.js';
import { decodeText } from '../files/text.js';
import { NeedsRepack, type Place } from '../layout/allocate.js';
import { overlaps } from '../layout/free-space.js';
import { LIMITS } from '../limits.js';
import { isObject, list, object } from '../schema/containers.js';
import { parseDocument } from '../schema/document.js';
import { type Field, FieldError } from '../schema/field.js';
import { boolean, integer, text } from '../schema/values.js';

const LOCK_VERSION = 1;

const placeField = object(
  {
    name: text,
    address: integer(0, LIMITS.outputBytes),
    size: integer(1, LIMITS.outputBytes),
    source: text,
    reserved: boolean,
  },
  ['name', 'address', 'size'],
);

const currentLock = object({ version: integer(1, LOCK_VERSION), device: text, places: list(placeField) }, [
  'version',
  'device',
  'places',
]);

class NewerLock extends LcdError {}

/** The version is looked at first: a later one may have keys that this one does not know. */
function lockField(shownAs: string): Field<{ device: string; places: Place[] }> {
  return {
    schema: currentLock.schema,
    read(value, path) {
      if (isObject(value) && Number(value.version) > LOCK_VERSION)
        throw new NewerLock(
          `${shownAs} is version ${value.version}, from a newer lcdtool`,
          'Update lcdtool.',
        );
      const lock = currentLock.read(value, path);
      const names = new Set<string>();
      let before: Place | undefined;
      for (const place of lock.places.toSorted((a, b) => a.address - b.address)) {
        if (place.reserved) continue;
        // Two branches that each added a picture merge into this.
        const fault = names.has(place.name)
          ? `${place.name} has two places`
          : before && overlaps(before, place) && `the places of ${before.name} and ${place.name} overlap`;
        if (fault) throw new FieldError(['places', lock.places.indexOf(place)], fault);
        names.add(place.name);
        before = place;
      }
      return lock;
    },
  };
}

/** The places that a lock file holds for this device; none if there is no such file yet. */
export async function readLock(file: string, shownAs: string, deviceId: string): Promise<Place[]> {
  if (!existsSync(file)) return [];
  const { text: contents } = await decodeText(readBytes(file, 4 * LIMITS.manifestBytes, shownAs));
  let lock: { device: string; places: Place[] };
  try {
    if (/^<{7} /m.test(contents)) throw new LcdError(`${shownAs} has a merge conflict in it`);
    lock = parseDocument(contents, shownAs).read(lockField(shownAs));
  } catch (error) {
    if (!(error instanceof LcdError) || error instanceof NewerLock) throw error;
    throw new NeedsRepack(
      error.message.split('\n')[0]!,
      'Take the released version of this file from version control; pack then adds what is new.',
    );
  }
  if (lock.device === deviceId || lock.places.length === 0) return lock.places;
  throw new NeedsRepack(
    `${shownAs} holds addresses for ${lock.device}, and the manifest now says ${deviceId}`,
    `Change the manifest back, and use --device ${deviceId} for a one-off build.`,
  );
}

export function formatLock(deviceId: string, places: readonly Place[]): string {
  const lines = places.map(({ name, address, size, source, reserved }) => {
    const last = reserved ? ', "reserved": true' : source ? `, "source": ${JSON.stringify(source)}` : '';
    return `\n    { "name": ${JSON.stringify(name)}, "address": ${address}, "size": ${size}${last} }`;
  });
  return `{\n  "version": ${LOCK_VERSION},\n  "device": "${deviceId}",\n  "places": [${lines.join(',')}\n  ]\n}\n`;
}
