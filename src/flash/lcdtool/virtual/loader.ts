import { encodeFrame, type Frame, FrameReader } from '../frames.js';
import {
  COMMAND,
  encodeFacts,
  encodeStatus,
  type LoaderFacts,
  type LoaderStatus,
  REPLY,
  RESULT,
  SETTINGS_BYTES,
  words,
} from '../messages.js';
import { murmur3 } from '../murmur3.js';
import { BLOCK_BYTES, type NorFlash } from './nor-flash.js';
import { unpackBlock } from './unpack-block.js';

/** What outlasts a reset. */
export interface VirtualModule {
  facts: LoaderFacts;
  flash: NorFlash;
  loadStatus(): LoaderStatus;
  saveStatus(status: LoaderStatus): void;
  close(): void;
}

/** A frame to send, once the flash has been busy for `afterMs`. */
interface Output {
  afterMs: number;
  wire: Buffer;
}

/** Yields before each slow step, and returns the reply's data or a result other than `done`. */
type Work = Generator<void, Buffer | number>;

const PLACE_BYTES = 8;
const NO_DATA = words();
const MOST_WRITE_BYTES = 0x8000;
const HASHED_BYTES_PER_NOTICE = 0x4000;

/** The receiving end of the protocol, as templates/loader has it in C. A new one is a module just reset. */
export class VirtualLoader {
  readonly #module: VirtualModule;
  readonly #reader: FrameReader;
  /** Undefined until a session is open. */
  #nextNumber: number | undefined;
  #begun = false;

  constructor(module: VirtualModule) {
    this.#module = module;
    this.#reader = new FrameReader(PLACE_BYTES + module.facts.bufferBytes);
  }

  *receive(bytes: Uint8Array): Generator<Output> {
    for (const frame of this.#reader.push(bytes)) {
      if (frame.type >= REPLY) continue;
      const reply = (result: number, data: Buffer = NO_DATA): Output => ({
        afterMs: this.#module.flash.takeBusyMs(),
        wire: encodeFrame({
          ...frame,
          type: frame.type + REPLY,
          body: Buffer.concat([Buffer.of(result), data]),
        }),
      });
      const work = this.#answer(frame);
      let step = work.next();
      for (; !step.done; step = work.next()) yield reply(RESULT.working);
      yield typeof step.value === 'number' ? reply(step.value) : reply(RESULT.done, step.value);
    }
  }

  *#answer({ type, number, body }: Frame): Work {
    if (type === COMMAND.hello) return encodeFacts(this.#module.facts);
    if (type === COMMAND.open) {
      this.#nextNumber = (number + 1) & 0xffff;
      this.#begun = false;
      return NO_DATA;
    }
    if (this.#nextNumber === undefined) return RESULT.notOpen;
    const behind = (this.#nextNumber - number) & 0xffff;
    if (behind >= 0x8000) return RESULT.outOfOrder;
    const changes = type >= COMMAND.begin;
    if (behind > 0 && changes) return NO_DATA;
    const outcome = yield* this.#carryOut(type, body);
    if (behind === 0 && typeof outcome !== 'number') this.#nextNumber = (number + 1) & 0xffff;
    return outcome;
  }

  *#carryOut(command: number, body: Buffer): Work {
    const { facts } = this.#module;
    switch (command) {
      case COMMAND.status:
        return encodeStatus(this.#module.loadStatus());
      case COMMAND.settings:
        return body.length === SETTINGS_BYTES ? yield* this.#save({ settings: body }) : RESULT.refused;
      case COMMAND.begin:
      case COMMAND.finish:
        if (body.length !== 4 || body.readUInt32LE(0) > facts.capacityBytes) return RESULT.refused;
        this.#begun = command === COMMAND.begin;
        return yield* this.#save({
          download: this.#begun ? 'unfinished' : 'finished',
          imageBytes: body.readUInt32LE(0),
        });
      case COMMAND.hash:
      case COMMAND.read:
      case COMMAND.erase:
      case COMMAND.write:
      case COMMAND.writeLz4: {
        if (body.length < PLACE_BYTES || (command >= COMMAND.begin && !this.#begun)) return RESULT.refused;
        const [address, length, rest] = [
          body.readUInt32LE(0),
          body.readUInt32LE(4),
          body.subarray(PLACE_BYTES),
        ];
        if (address + length > facts.capacityBytes) return RESULT.refused;
        if (command === COMMAND.hash) return yield* this.#hash(address, length, rest);
        if (command === COMMAND.erase) return yield* this.#erase(address, length);
        if (command !== COMMAND.read) return this.#write(address, length, rest, command === COMMAND.writeLz4);
        return length > facts.bufferBytes ? RESULT.refused : this.#module.flash.read(address, length);
      }
      default:
        return RESULT.unknownCommand;
    }
  }

  *#save(change: Partial<LoaderStatus>): Work {
    yield;
    this.#module.flash.chargeForStatus();
    this.#module.saveStatus({ ...this.#module.loadStatus(), ...change });
    return NO_DATA;
  }

  *#hash(address: number, length: number, rest: Buffer): Work {
    if (rest.length !== 8) return RESULT.refused;
    const [unitBytes, seed] = [rest.readUInt32LE(0), rest.readUInt32LE(4)];
    if (unitBytes === 0 || Math.ceil(length / unitBytes) * 4 > this.#module.facts.bufferBytes)
      return RESULT.refused;
    const hashes: number[] = [];
    for (let done = 0, noticed = 0; done < length; done += unitBytes) {
      for (; noticed < Math.min(done + unitBytes, length); noticed += HASHED_BYTES_PER_NOTICE) yield;
      hashes.push(murmur3(this.#module.flash.read(address + done, Math.min(unitBytes, length - done)), seed));
    }
    return words(...hashes);
  }

  *#erase(address: number, length: number): Work {
    const { sectorBytes } = this.#module.facts;
    if (address % sectorBytes !== 0 || length % sectorBytes !== 0) return RESULT.refused;
    for (let at = address; at < address + length; ) {
      const wholeBlock =
        BLOCK_BYTES > sectorBytes && at % BLOCK_BYTES === 0 && at + BLOCK_BYTES <= address + length;
      const stepBytes = wholeBlock ? BLOCK_BYTES : sectorBytes;
      yield;
      this.#module.flash.erase(at, stepBytes);
      at += stepBytes;
    }
    return NO_DATA;
  }

  #write(address: number, length: number, data: Buffer, packed: boolean): Buffer | number {
    const { facts, flash } = this.#module;
    if (address % facts.pageBytes !== 0 || length % facts.pageBytes !== 0 || length > MOST_WRITE_BYTES) {
      return RESULT.refused;
    }
    const earlier = (distance: number, count: number): Buffer | undefined =>
      distance > address ? undefined : flash.read(address - distance, count);
    const bytes = packed ? unpackBlock(data, length, earlier) : data;
    if (bytes?.length !== length) return RESULT.refused;
    flash.program(address, bytes);
    return NO_DATA;
  }
}
