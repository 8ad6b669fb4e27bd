import { describe, expect, it } from 'vitest';
import { arc, revolve } from '../../scripts/lib/revolve.mjs';
import { solve } from '../../ts/node/index.js';
import { binaryStl, cubeFacets } from '../support/files.js';
import { block, finite, hardening, PRESS_PROBES } from '../support/models.js';
import { expectNear, last, RUNS, solved } from '../support/solving.js';

const ring = (...coordinates) => coordinates.flatMap((x, index) => (index % 2 ? [] : [[x, coordinates[index + 1]]]));

/** A block 10 wide and 5 high, and a die that comes down on it. */
const pressed = (shape, cells, depth = 1) => ({
  ...block([10, 5, 10].slice(0, cells.length), cells, hardening(200, 600)),
  tools: { die: { shape, against: 'ymax', friction: 0.1, move: { y: -depth } } },
  analysis: finite(5),
  probes: PRESS_PROBES,
});

const BALL = arc([0, 13], 8, -90, 90, 24);
const PUNCH = [[0, 5], ...arc([3, 8], 3, -90, 0, 8), [6, 15], [0, 15]];

/** A quarter of a solid of revolution that is closed by its two cuts. The outline must be convex. */
function cutQuarter(outline) {
  const fan = outline.slice(2).map((point, index) => [outline[0], outline[index + 1], point]);
  return [
    ...revolve(outline, 12, 90),
    ...fan.map((facet) => facet.map(([radius, y]) => [radius, y, 0]).reverse()),
    ...fan.map((facet) => facet.map(([radius, y]) => [0, y, radius])),
  ];
}

const extrude = (outline, [back, front]) =>
  outline.slice(1).flatMap((to, index) => [
    [outline[index].concat(back), to.concat(back), to.concat(front)],
    [outline[index].concat(back), to.concat(front), outline[index].concat(front)],
  ]);

describe.each(RUNS)('with %s on %s', (method, backend) => {
  async function run(model, facets = []) {
    const result = await solved({ ...model, solver: { method } }, { backend, readFile: () => binaryStl(facets) });
    expect(result.warnings).toEqual([]);
    return result;
  }
  const forces = async (shape, cells, facets = []) => (await run(pressed(shape, cells), facets)).probes.force;
  const STL = { file: 'die.stl' };

  it('takes a square that is all fillet for a circle, and for a cylinder', async () => {
    const circle = await forces({ circle: { center: [0, 13], radius: 8 } }, [10, 5]);
    const profile = { points: ring(-8, 5, 8, 5, 8, 21, -8, 21), fillet: 8 };
    expectNear(await forces({ profile }, [10, 5]), circle, 1e-3);
    const cylinder = { center: [0, 13, 0], axis: [0, 0, 1], radius: 8 };
    expectNear(await forces({ profile }, [10, 5, 2]), await forces({ cylinder }, [10, 5, 2]), 1e-3);
  });

  it('takes a profile drawn up to the plane of symmetry, either way round, for the whole', async () => {
    const whole = await forces({ profile: { points: ring(0, 4, 12, 10, -12, 10), fillet: [9, 0, 0] } }, [10, 5]);
    const half = ring(0, 4, 12, 10, 0, 10);
    expectNear(await forces({ profile: { points: half, fillet: [9, 0, 0] } }, [10, 5]), whole, 1e-3);
    expectNear(await forces({ profile: { points: half.toReversed(), fillet: [0, 0, 9] } }, [10, 5]), whole, 1e-3);
  });

  it.each(method === 'latin' ? [0, 1] : [1])(
    'seats a corner of the body in a concave corner with a fillet of %d',
    async (fillet) => {
      const points = ring(-5, 5, 10, 5, 10, 2, 15, 2, 15, 10, -5, 10);
      const { probes } = await run({
        ...block([10, 5], [10, 5], hardening(200, 600)),
        tools: {
          die: {
            shape: { profile: { points: points.map(([x, y]) => [x + 0.3, y + 0.3]), fillet: [0, fillet, 0, 0, 0, 0] } },
            move: [-0.305, -0.303],
          },
        },
        analysis: finite(4),
        probes: {
          x: { quantity: 'position', at: [10, 5], component: 'x' },
          y: { quantity: 'position', at: [10, 5], component: 'y' },
        },
      });
      const fromCentre = [last(probes.x) - 9.995 + fillet, last(probes.y) - 4.997 + fillet];
      expect(Math.hypot(...fromCentre)).toBeCloseTo(fillet, 2);
    },
  );

  it.each([
    ['closed', revolve(BALL, 48)],
    ['open', revolve(BALL.slice(0, 10), 48)],
    ['an open quarter', revolve(BALL, 12, 90)],
    ['a closed quarter', cutQuarter(BALL)],
  ])('takes a ball from STL, %s, for a sphere', async (_, facets) => {
    const sphere = await forces({ sphere: { center: [0, 13, 0], radius: 8 } }, [6, 3, 6]);
    expectNear(await forces(STL, [6, 3, 6], facets), sphere, 0.005);
  });

  it('turns a ball that is inside out, and says so', async () => {
    const readFile = () => binaryStl(revolve(BALL, 48).map((facet) => facet.toReversed()));
    const { probes, warnings } = await solved(
      { ...pressed(STL, [6, 3, 6]), solver: { method } },
      { backend, readFile },
    );
    expectNear(probes.force, await forces(STL, [6, 3, 6], revolve(BALL, 48)), 1e-3);
    expect(warnings).toEqual([expect.stringMatching(/inside out/)]);
  });

  it('takes an extruded STL punch for its profile', async () => {
    const profile = { points: ring(0, 5, 6, 5, 6, 15, 0, 15), fillet: [0, 3, 0, 0] };
    expectNear(await forces(STL, [10, 5, 2], extrude(PUNCH, [0, 15])), await forces({ profile }, [10, 5, 2]), 0.005);
  });

  it('takes a quarter of a round STL punch for the whole', async () => {
    expectNear(
      await forces(STL, [6, 3, 6], cutQuarter(PUNCH)),
      await forces(STL, [6, 3, 6], revolve(PUNCH, 48)),
      0.003,
    );
  });

  it('keeps the edges of an STL box sharp', async () => {
    const box = cubeFacets().map((facet) => facet.map(([x, y, z]) => [9 * x - 4.5, 5 + 9 * y, 40 * z - 20]));
    const profile = { points: ring(-4.5, 5, 4.5, 5, 4.5, 14, -4.5, 14) };
    const [triangles, polygon] = [STL, { profile }].map((shape) => pressed(shape, [10, 5, 2], 0.2));
    expectNear((await run(triangles, box)).probes.force, (await run(polygon)).probes.force, 0.003);
  });
});

describe('a bad die', () => {
  it.each([
    [{ points: ring(0, 5, 4, 9, 4, 5, 0, 9) }, /points.*cross/],
    [{ points: ring(1, 5, 2, 6, 3, 7) }, /points.*one line/],
    [{ points: ring(1, 5, 4, 5, 4, 9, 1, 9), fillet: 2 }, /fillet.*overlap by 1/],
    [{ points: ring(1, 5, 4, 5, 4, 9), fillet: [1, 1] }, /fillet/],
    [{ points: ring(1, 5, 4, 5, 4, 5, 4, 9) }, /points/],
    [{ points: ring(1, 5, 6, 5, 4, 5, 4, 9) }, /points.*turns back/],
  ])('is refused: %j', (profile, message) => expect(solve(pressed({ profile }, [4, 2]))).rejects.toThrow(message));

  it('is warned of when it misses the body', async () => {
    const { warnings } = await solved(pressed({ circle: { center: [0, 30], radius: 8 } }, [4, 2]));
    expect(warnings).toEqual([expect.stringMatching(/die never touches/)]);
  });

  it('is warned of when it cuts a side that it may not touch', async () => {
    const model = pressed({ profile: { points: ring(-5, 5, 8, 5, 8, 1, 15, 1, 15, 10, -5, 10) } }, [4, 2], 0.01);
    model.tools.die.against = { set: 'ymax', within: ring(0, 5, 5, 5) };
    expect((await solved(model)).warnings).toContainEqual(expect.stringMatching(/add it to tools.die.against/));
  });
});
