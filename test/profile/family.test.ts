import { describe, expect, it } from 'vitest';
import { trial } from './trial.js';

// SEEDS=2000 npx vitest run test/profile/family tries more.
const first = Number(process.env.SEED ?? 0);
const seeds = (count: number) =>
  Array.from({ length: Number(process.env.SEEDS ?? count) }, (_, at) => first + at);

describe('protocols drawn at random from the family', () => {
  it.for(seeds(25))('seed %i: two thorough recordings are enough to flash a larger image', async (seed) => {
    const { outcome, why, about } = await trial(seed, 'thorough');
    expect(outcome, `${why} ${JSON.stringify(about)}`).toBe('right');
  });

  it.for(seeds(60))('seed %i: scant recordings give the right bytes, or a question first', async (seed) => {
    const { outcome, why, about } = await trial(seed, 'scant');
    expect(['right', 'warned'], `${why} ${JSON.stringify(about)}`).toContain(outcome);
  });
});
