import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { available, fail, installDebian, root, succeeds } from '../lib/project.mjs';
import { measure } from './measure.mjs';

/** @typedef {{ nodes: number, elements: number, parse: number, whole: number, megabytes: number, stopped?: true }} Reading */

const PYTHON = '/usr/bin/python3';
/** Cells of six tetrahedra each: 101,400 and 1,016,400 elements. */
const SIZES = { small: [26, 26, 25], large: [56, 55, 55] };
const MOST_GROWTH = 12;

/** By name: the file, and the options with which Gmsh writes it. meshio writes those that have none. */
const FORMATS = {
  'Gmsh 4.1 ASCII': ['41.msh', 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 0;'],
  'Gmsh 4.1 binary': ['41-binary.msh', 'Mesh.MshFileVersion = 4.1; Mesh.Binary = 1;'],
  'Gmsh 2.2 ASCII': ['22.msh', 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 0;'],
  'Gmsh 2.2 binary': ['22-binary.msh', 'Mesh.MshFileVersion = 2.2; Mesh.Binary = 1;'],
  Abaqus: ['abaqus.inp', 'Mesh.Binary = 0;'],
  'VTU ASCII': ['ascii.vtu'],
  'VTU base64': ['base64.vtu'],
  'VTU zlib': ['zlib.vtu'],
};

/** Writes a block of tetrahedra, with its body and two faces in groups, in every format. Returns meshio's counts. */
function writeMeshes(/** @type {string} */ size, /** @type {string} */ folder) {
  const [x, y, z] = SIZES[size];
  const saves = Object.values(FORMATS).flatMap(([file, options]) =>
    options ? `${options} Save "${size}-${file}";` : [],
  );
  const geometry = `Point(1) = {0, 0, 0};
    edge[] = Extrude {10, 0, 0} { Point{1}; Layers{${x}}; };
    base[] = Extrude {0, 7, 0} { Curve{edge[1]}; Layers{${y}}; };
    body[] = Extrude {0, 0, 3} { Surface{base[1]}; Layers{${z}}; };
    Physical Volume("body") = {body[1]};
    Physical Surface("base") = {base[1]};
    Physical Surface("top") = {body[0]};
    Mesh 3;`;
  writeFileSync(join(folder, 'block.geo'), [geometry, ...saves, ''].join('\n'));
  measure(['gmsh', 'block.geo', '-parse_and_exit'], folder);
  return JSON.parse(
    measure([PYTHON, join(root, 'scripts/bench/reading-meshio.py'), `${size}-41-binary.msh`, size], folder).output,
  );
}

/** The fastest of three readings, each in a fresh process; one of a slow reader. @returns {Reading} */
function read(/** @type {string[]} */ command, /** @type {string} */ folder) {
  const once = () => JSON.parse(measure(command, folder).output.trim().split('\n').at(-1));
  const readings = [once()];
  if (readings[0].whole < 1.5) readings.push(once(), once());
  return readings.sort((left, right) => left.whole - right.whole)[0];
}

/** A mesh of a million elements beside meshio, and beside one of a tenth the size. @param {string} folder */
export function readingRows(folder) {
  const hasTools = available('gmsh') && succeeds(PYTHON, ['-c', 'import meshio'], { quiet: true });
  if (!hasTools && !installDebian('gmsh', 'python3-meshio')) fail('This part needs gmsh and python3-meshio.');
  writeMeshes('small', folder);
  const written = writeMeshes('large', folder);
  return Object.entries(FORMATS).map(([format, [file]]) => {
    const [small, large] = Object.keys(SIZES).map((size) =>
      read([process.execPath, join(root, 'scripts/bench/reading-latin.mjs'), `${size}-${file}`], folder),
    );
    const meshio = read([PYTHON, join(root, 'scripts/bench/reading-meshio.py'), `large-${file}`], folder);
    const { nodes, elements } = meshio.stopped ? written : meshio;
    if (nodes !== large.nodes || elements !== large.elements) {
      fail(`${format}: the counts differ.\n${JSON.stringify({ latin: large, meshio })}`);
    }
    const growth = [large.whole / small.whole, large.megabytes / small.megabytes];
    return {
      [`reading ${large.elements} tet4`]: format,
      MiB: (statSync(join(folder, `large-${file}`)).size / 2 ** 20).toFixed(0),
      'parse, CPU s': large.parse.toFixed(2),
      'with checks and sets, CPU s': large.whole.toFixed(2),
      'meshio, CPU s': meshio.stopped ? `over ${meshio.whole}` : meshio.whole.toFixed(2),
      'no longer than meshio': large.whole <= meshio.whole ? 'yes' : large.parse <= meshio.whole ? 'parse only' : 'NO',
      'time for 10 × the size': `${growth[0].toFixed(1)} ×`,
      'memory for 10 × the size': `${growth[1].toFixed(1)} ×`,
      [`within ${MOST_GROWTH} ×`]: Math.max(...growth) <= MOST_GROWTH ? 'yes' : 'NO',
    };
  });
}
