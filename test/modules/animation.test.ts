import fc from 'fast-check';
import { expect, it } from 'vitest';
import { planTiming } from '../../src/devices/m043s65-e/animation.js';
import { colorAt, compile, picture, TAIL } from './support.js';

function spinning(id: string, delaysMs?: number[]) {
  const pictures = [picture(id, 'SPIN_0', 2, 2, [255, 0, 0]), picture(id, 'SPIN_1', 2, 2, [0, 255, 0])];
  return {
    pictures,
    sequences: [{ name: 'SPIN', source: 'spin.gif', frames: ['SPIN_0', 'SPIN_1'], delaysMs }],
  };
}

const animations = (frames: string[]) => frames.filter((frame) => frame.startsWith('aa 9c'));

it('plays through 0x9C, holding a frame by repeating its slot', async () => {
  const home = [{ clear: false }, { picture: 'SPIN', x: 1, y: 2 }];
  const { hex, warnings, screen } = await compile('m043s65-e', { home }, spinning('m043s65-e', [100, 300]));
  expect(animations(await hex())).toEqual([`aa 9c 00 ff 14 00 01 00 02 00 00 00 01 00 01 00 01 ${TAIL}`]);
  expect([warnings, screen.positions[0]!.cName]).toEqual([[], 'HOME_SPIN']);
});

it('is stopped by the next screen', async () => {
  const screens = { menu: [], home: [{ picture: 'SPIN', x: 1, y: 2 }] };
  const { hex, render } = await compile('m043s65-e', screens, spinning('m043s65-e', [100, 100]));
  expect((await hex())[0]).toBe(`aa 9c 00 00 08 00 01 00 02 00 00 ${TAIL}`);
  expect(colorAt(await render(), 1, 2)).toBe(0);
});

it('plays a sprite sheet that is given a delay, and warns of one that the module cannot keep', async () => {
  const home = [{ clear: false }, { picture: 'SPIN', delayMs: 20, loops: 3 }];
  const { hex, warnings } = await compile('m043s65-e', { home }, spinning('m043s65-e'));
  expect(animations(await hex())[0]).toMatch(/^aa 9c 00 03 08 /);
  expect(warnings).toEqual([expect.stringContaining('lasts 40 ms in place of 20')]);
});

it('is its first frame on a module that cannot play it', async () => {
  const { render, warnings } = await compile(
    'hd43-i2c',
    { home: [{ picture: 'SPIN' }] },
    spinning('hd43-i2c', [100, 100]),
  );
  expect([colorAt(await render(), 0, 0), warnings]).toEqual([
    0xff0000,
    [expect.stringContaining('only its first frame')],
  ]);
});

it('refuses two at once, and more frames than a command holds', async () => {
  const home = [{ picture: 'SPIN' }, { picture: 'SPIN', x: 9 }];
  await expect(compile('m043s65-e', { home }, spinning('m043s65-e', [50, 50]))).rejects.toThrow(
    'one animation at a time',
  );
  expect(() => planTiming(Array(122).fill(100))).toThrow('up to 121 frames');
});

it('finds an exact timing where there is one, and always one that fits', () => {
  expect(planTiming([80, 120, 2000])).toEqual({ ms: 40, repeats: [2, 3, 50] });
  expect(planTiming([3000, 3000])).toEqual({ ms: 1000, repeats: [3, 3] });
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 0, max: 655_350 }), { minLength: 1, maxLength: 121, size: 'max' }),
      (delaysMs) => {
        const { ms, repeats } = planTiming(delaysMs);
        expect(ms % 5 === 0 && ms >= 40 && ms <= 1275).toBe(true);
        expect(Math.min(...repeats)).toBeGreaterThan(0);
        expect(repeats.reduce((sum, count) => sum + count)).toBeLessThanOrEqual(121);
      },
    ),
    { numRuns: 8 },
  );
});
