// Draws a formed body and its tools: mirrored about x = 0 if it is plane, and facing its planes of symmetry if solid.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeProfile } from '../../dist/fem/shapes/profile.js';
import { readStl } from '../../dist/io/stl-reader.js';
import { cellOf } from '../../dist/mesh/mesh.js';
import { boundaryOf, faceOf } from '../../dist/mesh/topology.js';
import { root } from '../lib/project.mjs';
import { arc, revolve } from '../lib/revolve.mjs';
import { BANDS, INK, legend, line } from './svg.mjs';

const [WIDTH, HEIGHT] = [460, 280];

/** @param {number} count */
const range = (count) => Array.from({ length: count }, (_, index) => index);

/** @param {number[][]} polygon On the page, where y runs down. */
const facesViewer = ([first, second, third]) =>
  (second[0] - first[0]) * (third[1] - first[1]) < (second[1] - first[1]) * (third[0] - first[0]);

/** Each corner's arc, as the kernels take it. @param {{ points: number[][], fillet: number | number[] }} profile */
function outlineOf({ points, fillet }) {
  const { parameters } = describeProfile(points, fillet, [], 'profile');
  return points.flatMap((_, corner) => {
    const [x, y, radius, side, ...middle] = parameters.slice(12 * corner);
    const [heading, half] = [Math.atan2(middle[1], middle[0]), side * Math.acos(middle[2])];
    return arc([x, y], radius, ((heading - half) * 180) / Math.PI, ((heading + half) * 180) / Math.PI, radius ? 12 : 1);
  });
}

/**
 * A tool where it starts: one polygon if it is plane, or else the facets of a quarter.
 * @param {import('../../dist/model/types.js').Tool['shape']} shape @param {number} reach @returns {number[][][]}
 */
function polygonsOf(shape, reach) {
  if ('circle' in shape) return [arc(shape.circle.center, shape.circle.radius, 0, 360, 120)];
  if ('profile' in shape) return [outlineOf(shape.profile)];
  if ('sphere' in shape)
    return revolve([...arc(shape.sphere.center, shape.sphere.radius, -90, 0, 12), shape.sphere.center], 8, 90);
  if ('plane' in shape) {
    const { point, normal } = shape.plane;
    const corner = (/** @type {number} */ along, /** @type {number} */ back) =>
      [normal[1], -normal[0]].map((tangent, axis) => point[axis] + reach * (along * tangent - back * normal[axis]));
    return [[corner(-1.1, 0), corner(1.1, 0), corner(1.1, 0.2), corner(-1.1, 0.2)]];
  }
  if (!('file' in shape)) throw new Error('A cylinder cannot be drawn.');
  const bytes = readFileSync(join(root, 'examples', shape.file));
  const { vertices, triangles } = readStl({ path: shape.file, bytes, warn: console.warn });
  return range(triangles.length / 3)
    .map((facet) =>
      range(3).map((corner) => range(3).map((axis) => vertices[3 * triangles[3 * facet + corner] + axis])),
    )
    .filter((facet) => facet.every(([x, , z]) => x >= 0 && z >= 0));
}

/** The convex cut through some facets where a coordinate is zero. @param {number[][][]} facets @param {number} axis */
function sectionOf(facets, axis) {
  const onPlane = facets.flat().filter((point) => Math.abs(point[axis]) < 1e-6);
  const points = [...new Map(onPlane.map((point) => [point.join(), point])).values()];
  const middle = range(3).map((index) => points.reduce((sum, point) => sum + point[index], 0) / points.length);
  const angle = (/** @type {number[]} */ point) => Math.atan2(point[1] - middle[1], point[2 - axis] - middle[2 - axis]);
  return points.sort((first, second) => angle(first) - angle(second));
}

/** From the model to the page, so that these points fill it. @param {number[][]} points */
function fit(points) {
  const view = (/** @type {number[]} */ [x, y, z]) =>
    z === undefined ? [x, -y] : [0.707 * (z - x), -0.92 * y - 0.27 * (x + z)];
  const seen = points.map(view);
  const [top, bottom] = [Math.min, Math.max].map((pick) => pick(...seen.map(([, y]) => y)));
  const half = Math.max(...seen.map(([x]) => Math.abs(x)));
  const scale = Math.min((0.44 * WIDTH) / half, (0.8 * HEIGHT) / (bottom - top));
  return (/** @type {number[]} */ point) => {
    const [x, y] = view(point);
    return [scale * x, 0.57 * HEIGHT + scale * (y - (top + bottom) / 2)];
  };
}

/**
 * @param {import('../../dist/index.js').Result} result
 * @param {{ shape: import('../../dist/model/types.js').Tool['shape'], travel: number[] }[]} tools
 * @param {{ field: string, title: string, step: number }} shown If the step is not the last, that is drawn in outline.
 */
export function scene(result, tools, { field, title, step }) {
  const { mesh, time } = result;
  const { dimension, coordinates } = mesh;
  const solid = dimension === 3;
  const [formed, final] = [time[step], time.at(-1)].map((instant) => {
    const moves = result.field('displacement', { time: instant });
    return range(mesh.nodeCount).map((node) =>
      range(dimension).map((axis) => coordinates[node * dimension + axis] + moves[node * dimension + axis]),
    );
  });
  const reach = Math.max(...formed.map(([x]) => x));
  const polygons = tools.map(({ shape, travel }) =>
    polygonsOf(shape, reach).map((polygon) => polygon.map((point) => point.map((value, axis) => value + travel[axis]))),
  );
  const toPage = fit([...formed, ...final, ...(solid ? polygons.flat(2) : [])]);

  const values = result.field(field, { time: time[step] });
  const faces = range(boundaryOf(mesh).count).map((face) => [...faceOf(mesh, face).nodes]);
  const cells = (solid ? faces : range(mesh.elementCount).map((element) => [...cellOf(mesh, element).nodes]))
    .map((nodes) => ({
      points: nodes.map((node) => toPage(formed[node])),
      value: nodes.reduce((sum, node) => sum + values[node], 0) / nodes.length,
    }))
    .filter(({ points }) => !solid || facesViewer(points));
  const [least, most] = [Math.min(0, ...cells.map(({ value }) => value)), Math.max(...cells.map(({ value }) => value))];
  const bandOf = (/** @type {number} */ value) =>
    Math.floor((0.9999 * BANDS.length * (value - least)) / (most - least));
  const sheet = result.fields.some(({ name }) => name === 'thickness');
  const body = BANDS.map((colour, band) => {
    const path = cells.filter(({ value }) => bandOf(value) === band).map(({ points }) => `${line(points)}z`);
    const stroke = sheet ? `stroke="${colour}"` : 'stroke="#000" stroke-opacity=".25" stroke-width=".4"';
    return `<path d="${path.join('')}" fill="${colour}" ${stroke}/>`;
  });

  const closed = (/** @type {number[][][]} */ list) => list.map((points) => `${line(points)}z`).join('');
  const dies = polygons.map((own) => {
    const drawn = own.map((polygon) => polygon.map(toPage));
    if (!solid) return `<path d="${closed(drawn)}" opacity=".35"/>`;
    const sections = [0, 2].map((axis) => sectionOf(own, axis).map(toPage));
    const facets = `<path d="${closed(drawn.filter(facesViewer))}" fill-opacity=".25" stroke="${INK}" stroke-width=".4"/>`;
    return `${facets}<path d="${closed(sections)}" fill-opacity=".55" stroke="${INK}"/>`;
  });
  const outline = faces.map((nodes) => line(nodes.map((node) => toPage(final[node])))).join('');
  const sprung = step < time.length - 1 ? [`<path d="${outline}" fill="none" stroke="${INK}" stroke-width=".7"/>`] : [];
  return [
    `<clipPath id="half"><path d="M0 0h${WIDTH / 2}v${HEIGHT}H0z"/></clipPath>`,
    `<g transform="translate(${WIDTH / 2})"><g id="body"${solid ? '' : ' clip-path="url(#half)"'}>`,
    ...(solid ? [...body, ...dies] : [...dies, ...sprung, ...body]),
    `</g>${solid ? '' : '<use href="#body" transform="scale(-1 1)"/>'}</g>`,
    legend(title, Math.abs(least) < 0.01 * most ? 0 : least, most),
  ].join('\n');
}
