import { LcdError } from '../../errors.js';
import { type FrameContext, renderFrame } from '../profile/frame.js';
import type { Frame, Part } from '../profile/profile.js';
import { checksumGuesses } from './checksum-guesses.js';
import { numberGuesses, seriesOf } from './numbers.js';
import { type Guess, type Sample, Spot } from './spot.js';
import type { Vocabulary } from './vocabulary.js';

const FIRST_SAMPLES = 16;
const LONGEST_ECHO = 16;
/** An explanation dearer by this many bits is no rival, unless all it says is that some bytes are constant. */
const RIVAL_MARGIN = 18;

/** The cheapest explanation of a frame. Each fixed or unexplained (`any`) byte is a part of its own. */
export interface Fit {
  frame: Frame;
  cost: number;
  samples: readonly Sample[];
  /** The sample that last broke a simpler explanation. */
  hardest: Sample;
  /** Other explanations, cheapest first. They fit the samples that were searched: see `fitsAll`. */
  rivals(): Frame[];
}

interface Node {
  spot: Spot;
  edges: { guess: Guess; to: Node }[];
  /** The cheapest ways from the frame's start to here, and from here to its end. */
  before: Way;
  after: Way;
}

interface Way {
  cost: number;
  via?: { part: Part; node: Node };
}

const NO_WAY: Way = { cost: Number.POSITIVE_INFINITY };

function fixedCost({ samples, positions }: Spot, framing: Frame = []): number {
  const [{ bytes }, position] = [samples[0]!, positions[0]!];
  const byte = bytes[position]!;
  const isShared = (parts: Frame, at: number): boolean =>
    at < parts.length &&
    parts.slice(0, at + 1).every(({ kind }) => kind === 'fixed') &&
    (parts[at] as { fixed: Uint8Array }).fixed[0] === byte;
  if (
    byte !== 0 &&
    (isShared(framing, position) || isShared(framing.toReversed(), bytes.length - 1 - position))
  )
    return 3;
  const inText = position >= 3 && /^[ -~\r\n]+$/.test(bytes.toString('latin1', position - 3, position + 2));
  return byte === 0 || inText ? 4 : byte <= 4 || byte === 0xff ? 6 : 8;
}

/** Runs of the request that the reply repeats. Neither may touch the data, whose length varies. */
function* echoGuesses(spot: Spot): Generator<Guess> {
  const { samples, positions } = spot;
  const shortest = Math.min(...samples.map(({ context }) => context.sent?.length ?? 0));
  const uneven =
    samples.some(({ context }) => context.sent!.length !== shortest) || shortest > LONGEST_ECHO * 2;
  for (let echo = uneven ? -Math.min(shortest, 8) : 0; echo < Math.min(shortest, LONGEST_ECHO * 2); echo++) {
    let varies = false;
    for (
      let bytes = 1;
      bytes <= Math.min(spot.room, LONGEST_ECHO, echo < 0 ? -echo : shortest - echo);
      bytes++
    ) {
      const column = samples.map((sample, at) => sample.bytes[positions[at]! + bytes - 1]);
      if (!samples.every(({ context }, at) => context.sent!.at(echo + bytes - 1) === column[at])) break;
      varies ||= column.some((byte) => byte !== column[0]);
      if (varies)
        yield {
          part: { kind: 'echo', echo, bytes },
          cost: 2.5 + bytes / 4 + (echo < 0 ? 0.1 : 0),
          widths: bytes,
        };
    }
  }
}

function graphOf(samples: readonly Sample[], vocabulary: Vocabulary): Node[] {
  const series = seriesOf(vocabulary, samples);
  const varied =
    new Set(samples.map(({ context }) => Buffer.from(context.data ?? []).toString('latin1'))).size >= 6;
  function* guessesAt(spot: Spot): Generator<Guess> {
    if (spot.isData)
      yield { part: { kind: 'data' }, cost: 0, widths: samples.map(({ context }) => context.data!.length) };
    const column = spot.numbers({ bytes: 1 });
    if (!column) return;
    const byte = column[0]!;
    if (column.every((each) => each === byte))
      yield {
        part: { kind: 'fixed', fixed: Uint8Array.of(byte) },
        cost: fixedCost(spot, vocabulary.framing),
        widths: 1,
      };
    // In a reply any byte will do. In a request it is a failure, so every other explanation comes first.
    else
      yield {
        part: { kind: 'any', any: 1 },
        cost: samples[0]!.context.sent ? 4 + 6 * samples.length : 1000,
        widths: 1,
      };
    yield* numberGuesses(spot, series, vocabulary);
    yield* checksumGuesses(spot, vocabulary, varied);
    if (samples[0]!.context.sent) yield* echoGuesses(spot);
  }

  // Every part takes at least a byte, so nodes can be visited in the order of the first sample's position.
  const byPosition: Map<string, Node>[] = [];
  const nodeAt = (positions: number[]): Node => {
    byPosition[positions[0]!] ??= new Map();
    const [known, key] = [byPosition[positions[0]!]!, positions.join()];
    if (!known.has(key))
      known.set(key, { spot: new Spot(samples, positions), edges: [], before: NO_WAY, after: NO_WAY });
    return known.get(key)!;
  };
  nodeAt(samples.map(() => 0)).before = { cost: 0 };
  const nodes: Node[] = [];
  for (const known of byPosition) {
    for (const node of known?.values() ?? []) {
      nodes.push(node);
      for (const guess of guessesAt(node.spot)) {
        const to = nodeAt(node.spot.after(guess));
        node.edges.push({ guess, to });
        const cost = node.before.cost + guess.cost;
        if (cost < to.before.cost) to.before = { cost, via: { part: guess.part, node } };
      }
    }
  }
  for (const node of nodes.toReversed()) {
    if (node.spot.isEnd) node.after = { cost: 0 };
    for (const { guess, to } of node.edges) {
      const cost = to.after.cost + guess.cost;
      if (cost < node.after.cost) node.after = { cost, via: { part: guess.part, node: to } };
    }
  }
  return nodes;
}

function partsOn(node: Node, direction: 'before' | 'after'): Part[] {
  const parts: Part[] = [];
  for (let { via } = node[direction]; via; { via } = via.node[direction]) parts.push(via.part);
  return direction === 'before' ? parts.reverse() : parts;
}

function rivalsIn(nodes: readonly Node[], best: Frame): Frame[] {
  const chosen = new Set(best);
  const dearest = nodes[0]!.after.cost + RIVAL_MARGIN;
  return nodes
    .flatMap((node) =>
      node.edges.map(({ guess, to }) => ({
        node,
        guess,
        to,
        cost: node.before.cost + guess.cost + to.after.cost,
      })),
    )
    .filter(
      ({ guess, cost }) =>
        !chosen.has(guess.part) && cost < (guess.part.kind === 'fixed' ? Number.POSITIVE_INFINITY : dearest),
    )
    .sort((a, b) => a.cost - b.cost)
    .map(({ node, guess, to }) => [...partsOn(node, 'before'), guess.part, ...partsOn(to, 'after')])
    .filter((frame) => frame.every((part) => part.kind !== 'any' || chosen.has(part)));
}

/** A frame's bytes, or undefined if one of its fields overflows. */
export function tryRender(
  frame: Frame,
  context: FrameContext,
  received?: Uint8Array,
): Uint8Array | undefined {
  try {
    return renderFrame(frame, context, received).bytes;
  } catch (error) {
    if (error instanceof LcdError) return undefined;
    throw error;
  }
}

export function sameBytes(one: Uint8Array | undefined, other: Uint8Array | undefined): boolean {
  return one && other ? Buffer.compare(one, other) === 0 : one === other;
}

function firstMisfit(frame: Frame, samples: readonly Sample[]): Sample | undefined {
  return samples.find(
    ({ bytes, context }) => !bytes.equals(tryRender(frame, context, bytes) ?? Buffer.alloc(0)),
  );
}

export function fitsAll(frame: Frame, samples: readonly Sample[]): boolean {
  return firstMisfit(frame, samples) === undefined;
}

/** Some items from the beginning, the end and in between. */
export function spread<T>(items: readonly T[], count: number): T[] {
  if (items.length <= count) return [...items];
  // The golden ratio keeps the picks from falling in step with a counter or with the image's rows.
  const picks = Array.from({ length: count - 4 }, (_, at) =>
    Math.floor((((at + 1) * 0.618_034) % 1) * items.length),
  );
  return [...new Set([0, 1, ...picks, items.length - 2, items.length - 1])].map((at) => items[at]!);
}

/**
 * Explains a frame from all its recorded instances. The search sees a few of them; each that its answer gets
 * wrong joins those, until the answer fits all. Undefined if their lengths differ in a way that nothing explains.
 */
export function fitFrame(samples: readonly Sample[], vocabulary: Vocabulary): Fit | { misfit: Sample } {
  const searched = spread(samples, FIRST_SAMPLES);
  for (;;) {
    const nodes = graphOf(searched, vocabulary);
    const { cost } = nodes[0]!.after;
    if (cost === Number.POSITIVE_INFINITY) {
      const ownBytes = ({ bytes, dataAt, context }: Sample): number =>
        bytes.length - (dataAt === undefined ? 0 : context.data!.length);
      const usual = ownBytes(
        searched[searched.length > 2 && ownBytes(searched[1]!) === ownBytes(searched[2]!) ? 1 : 0]!,
      );
      return { misfit: searched.find((sample) => ownBytes(sample) !== usual) ?? searched.at(-1)! };
    }
    const frame = partsOn(nodes[0]!, 'after');
    const misfit = firstMisfit(frame, samples);
    if (!misfit)
      return { frame, cost, samples, hardest: searched.at(-1)!, rivals: () => rivalsIn(nodes, frame) };
    if (searched.includes(misfit)) return { misfit };
    searched.push(misfit);
  }
}
