import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LcdError } from '../../src/errors.js';
import { allocate, NeedsRepack } from '../../src/layout/allocate.js';
import { spaceOf } from '../../src/layout/space.js';

const sectors = (sectorCount) => spaceOf({ kind: 'sectors', sectorBytes: 512, sectorCount });
const want = (sizes, pins = {}) =>
  Object.entries(sizes).map(([name, size]) => ({ name, size, pinned: pins[name] }));
const addressesOf = ({ addresses }) => Object.fromEntries(addresses);

/** The addresses after each set of sizes in turn. */
function history(space, ...steps) {
  let places = [];
  return steps.map((sizes) => {
    const result = allocate(space, want(sizes), places);
    places = result.places;
    return addressesOf(result);
  });
}

describe('a first allocation', () => {
  it("gives the addresses of a real BmpConverter header's 480x304 pictures", () => {
    const space = sectors(12_288);
    const size = space.sizeOf(480 * 304 * 2);
    const result = allocate(space, want({ SMALL: 12, A: size, B: size, C: size, D: size }), []);
    expect(addressesOf(result)).toEqual({ SMALL: 0, A: 0xc, B: 0x247, C: 0x482, D: 0x6bd });
  });

  it('aligns bytes to 4, and may fill the last byte', () => {
    const space = spaceOf({ kind: 'bytes', alignBytes: 4, capacityBytes: 15 });
    expect(addressesOf(allocate(space, want({ A: 1, B: 6, C: 3 }), []))).toEqual({ A: 0, B: 4, C: 12 });
    expect(() => allocate(space, want({ A: 1, B: 6, C: 4 }), [])).toThrow(/over by 1 byte$/);
  });

  it('fills the room around pins', () => {
    const result = allocate(sectors(100), want({ A: 6, B: 3, P: 2 }, { P: 4 }), []);
    expect(addressesOf(result)).toEqual({ A: 6, B: 0, P: 4 });
  });

  it.each([
    [{ A: 0, B: 4 }, /B, pinned at sector 0x4 to 0x8, overlaps A, pinned at sector 0x0 to 0x4/],
    [{ B: 17 }, /B, pinned at sector 0x11 to 0x15, ends 2 sectors \(1 KiB\) past the end/],
    [{ A: 4, B: 12 }, /C does not fit.*no gap between the 2 pinned pictures/],
  ])('refuses the pins %o', (pins, message) => {
    expect(() => allocate(sectors(20), want({ A: 5, B: 5, C: 5 }, pins), [])).toThrow(message);
  });
});

describe('later allocations', () => {
  it('keeps a removed place empty, and gives it back to the picture that had it', () => {
    expect(history(sectors(99), { B: 3, C: 3 }, { A: 2, C: 3 }, { A: 2, B: 3, C: 3 })).toEqual([
      { B: 0, C: 3 },
      { A: 6, C: 3 },
      { A: 6, B: 0, C: 3 },
    ]);
  });

  it('lets a picture shrink and grow back, and the last one grow where it is', () => {
    const steps = history(sectors(99), { A: 5, B: 3 }, { A: 1, B: 3, C: 1 }, { A: 5, B: 3, C: 20 });
    expect(steps.at(-1)).toEqual({ A: 0, B: 5, C: 8 });
  });

  it('moves a picture that outgrows its place, and says so', () => {
    const { places } = allocate(sectors(99), want({ A: 2, B: 2 }), []);
    const result = allocate(sectors(99), want({ A: 3, B: 2 }), places);
    expect(addressesOf(result)).toEqual({ A: 4, B: 2 });
    expect(result.warnings).toEqual([expect.stringMatching(/^A .* moved from sector 0x0 to 0x4/)]);
  });

  it('keeps the place of a file that only gets another name', () => {
    const { places } = allocate(sectors(99), [{ name: 'A', source: 'a.png', size: 2 }], []);
    const renamed = allocate(sectors(99), [{ name: 'UI_A', source: 'a.png', size: 2 }], places);
    expect(renamed.places).toEqual([{ name: 'UI_A', source: 'a.png', address: 0, size: 2 }]);
  });

  it('says when only reserved places are in the way', () => {
    const { places } = allocate(sectors(10), want({ A: 5, B: 4 }), []);
    expect(() => allocate(sectors(10), want({ B: 4, C: 5 }), places)).toThrow(
      /With --repack everything would fit/,
    );
  });

  it('never moves a picture to make way for a pin', () => {
    const { places } = allocate(sectors(99), want({ A: 5 }), []);
    expect(() => allocate(sectors(99), want({ A: 5, P: 1 }, { P: 4 }), places)).toThrow(NeedsRepack);
  });

  it('honours a pin over a reserved place, with a warning', () => {
    const { places } = allocate(sectors(99), want({ A: 5 }), []);
    const result = allocate(sectors(99), want({ P: 1 }, { P: 0 }), places);
    expect(result.warnings).toEqual([expect.stringMatching(/P is pinned over the place that A had/)]);
    expect(addressesOf(allocate(sectors(99), want({ A: 5, P: 1 }, { P: 0 }), result.places)).A).toBe(5);
  });
});

describe('any history of edits', () => {
  const spaces = [sectors(150), spaceOf({ kind: 'bytes', alignBytes: 4, capacityBytes: 150 })];
  const edit = (pins) =>
    fc.record({
      name: fc.constantFrom(...'ABCDEFG'),
      size: fc.nat(20),
      pinned: pins
        ? fc.option(
            fc.nat(35).map((n) => n * 4),
            { nil: undefined, freq: 2 },
          )
        : fc.constant(undefined),
    });

  it.each([false, true])('keeps every promise (pins: %s)', (pins) => {
    let allocations = 0;
    fc.assert(
      fc.property(
        fc.constantFrom(...spaces),
        fc.array(edit(pins), { maxLength: 40, size: 'max' }),
        (space, edits) => {
          let current = new Map();
          let last = { places: [], addresses: new Map() };
          const everUsed = new Map();
          for (const change of edits) {
            const next = new Map(current).set(change.name, change);
            if (change.size === 0) next.delete(change.name);
            const requests = [...next.values()].sort((a, b) => a.name.localeCompare(b.name));
            let result: ReturnType<typeof allocate>;
            try {
              result = allocate(space, requests, last.places);
            } catch (error) {
              expect(error).toBeInstanceOf(LcdError);
              if (/would fit/.test(error.message)) allocate(space, requests, []);
              continue;
            }
            allocations++;
            const owners = new Array(space.capacity).fill(undefined);
            for (const { name, size, pinned } of requests) {
              const address = result.addresses.get(name);
              expect(address % space.align).toBe(0);
              expect(owners.slice(address, address + size)).toEqual(new Array(size).fill(undefined));
              owners.fill(name, address, address + size);
              const before = last.addresses.get(name) ?? address;
              if (pinned !== undefined) expect(address).toBe(pinned);
              else if (size <= current.get(name)?.size) expect(address).toBe(before);
              if (address !== before)
                expect(result.warnings.join()).toMatch(new RegExp(`${name} [^.]* moved`));
            }
            for (const [name, address] of result.addresses)
              if (!everUsed.has(address)) everUsed.set(address, name);
            if (!pins)
              for (const [address, name] of everUsed) expect([undefined, name]).toContain(owners[address]);
            expect(allocate(space, requests, result.places)).toEqual({ ...result, warnings: [] });
            [current, last] = [next, result];
          }
        },
      ),
      { numRuns: 200 },
    );
    expect(allocations).toBeGreaterThan(1000);
  });
});
