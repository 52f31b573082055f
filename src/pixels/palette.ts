import { lumaThousandths } from './channels.js';

/** Colours here are 0xAARRGGBB, unsigned. */
type Argb = number;

const SHIFTS = [24, 16, 8, 0];
/** How much a difference counts in alpha, red, green and blue. */
const WEIGHTS = [4, 3, 4, 2];
const MOST_SAMPLES = 16_384;
const REFINEMENTS = 4;

/** One or more near colours: how many pixels have them, and those pixels' sums of alpha, red, green and blue. */
interface Sample {
  count: number;
  sums: number[];
}

export function channelIn(color: Argb, channel: number): number {
  return (color >>> SHIFTS[channel]!) & 255;
}

export function distance(one: Argb, other: Argb): number {
  const alpha = (one >>> 24) - (other >>> 24);
  const red = ((one >> 16) & 255) - ((other >> 16) & 255);
  const green = ((one >> 8) & 255) - ((other >> 8) & 255);
  const blue = (one & 255) - (other & 255);
  return (
    WEIGHTS[0]! * alpha * alpha +
    WEIGHTS[1]! * red * red +
    WEIGHTS[2]! * green * green +
    WEIGHTS[3]! * blue * blue
  );
}

/** The index of the nearest entry; of two as near, the first. */
export function nearest(palette: Uint32Array, color: Argb): number {
  let best = 0;
  for (let index = 0, least = Infinity; index < palette.length && least > 0; index++) {
    const away = distance(palette[index]!, color);
    if (away < least) {
      best = index;
      least = away;
    }
  }
  return best;
}

/** Counts the colours, dropping low bits only as far as it takes to keep the table small. */
function samplesOf(colors: Uint32Array, droppedBits = 0): Sample[] {
  const mask = ((255 << droppedBits) & 255) * 0x01010101;
  const samples = new Map<number, Sample>();
  for (let start = 0, end = 0; start < colors.length; start = end) {
    const color = colors[start]!;
    while (colors[end] === color) end++;
    let sample = samples.get(color & mask);
    if (!sample) {
      if (samples.size === MOST_SAMPLES) return samplesOf(colors, droppedBits + 1);
      sample = { count: 0, sums: [0, 0, 0, 0] };
      samples.set(color & mask, sample);
    }
    sample.count += end - start;
    for (let channel = 0; channel < 4; channel++)
      sample.sums[channel]! += channelIn(color, channel) * (end - start);
  }
  return [...samples.values()];
}

function total(samples: readonly Sample[]): Sample {
  const all = { count: 0, sums: [0, 0, 0, 0] };
  for (const { count, sums } of samples) {
    all.count += count;
    for (let channel = 0; channel < 4; channel++) all.sums[channel]! += sums[channel]!;
  }
  return all;
}

function meanColor({ count, sums }: Sample): Argb {
  return sums.reduce((color, sum) => color * 256 + Math.round(sum / count), 0);
}

/** A group of samples, cut in two at the mean of the channel in which it spreads most. */
function measure(samples: Sample[]): { samples: Sample[]; spread: number; halves: Sample[][] } {
  const all = total(samples);
  const off = ({ count, sums }: Sample, channel: number): number =>
    sums[channel]! / count - all.sums[channel]! / all.count;
  const spreads = WEIGHTS.map((weight, channel) =>
    samples.reduce((sum, each) => sum + weight * each.count * off(each, channel) * off(each, channel), 0),
  );
  const spread = Math.max(...spreads);
  const widest = spreads.indexOf(spread);
  const halves = [
    samples.filter((each) => off(each, widest) <= 0),
    samples.filter((each) => off(each, widest) > 0),
  ];
  return { samples, spread: halves.every((half) => half.length > 0) ? spread : 0, halves };
}

/** Splits the most spread group until there are enough, then lets each entry settle among its colours (k-means). */
function approximate(samples: Sample[], entries: number): Argb[] {
  const boxes = [measure(samples)];
  while (boxes.length < entries) {
    const widest = boxes.reduce((best, box) => (box.spread > best.spread ? box : best));
    if (widest.spread === 0) break;
    boxes.splice(boxes.indexOf(widest), 1, ...widest.halves.map(measure));
  }
  const palette = Uint32Array.from(boxes, (box) => meanColor(total(box.samples)));
  for (let round = 0; round < REFINEMENTS; round++) {
    const groups = boxes.map((): Sample[] => []);
    for (const sample of samples) groups[nearest(palette, meanColor(sample))]!.push(sample);
    groups.forEach((group, index) => {
      if (group.length > 0) palette[index] = meanColor(total(group));
    });
  }
  return [...new Set(palette)];
}

/** At most `entries` colours, from dark to light. They are the picture's own (`exact`) whenever those fit. */
export function choosePalette(colors: Uint32Array, entries: number): { palette: Argb[]; exact: boolean } {
  const own = new Set<Argb>();
  for (let pixel = 0; pixel < colors.length && own.size <= entries; pixel++) own.add(colors[pixel]!);
  const exact = own.size <= entries;
  const luma = (color: Argb): number =>
    lumaThousandths(channelIn(color, 1), channelIn(color, 2), channelIn(color, 3));
  const palette = exact ? [...own] : approximate(samplesOf(colors), entries);
  return { palette: palette.sort((one, other) => luma(one) - luma(other) || one - other), exact };
}
