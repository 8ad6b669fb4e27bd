// Compares the sparse factor with CHOLMOD on one thread. Needs g++, gmsh, libsuitesparse-dev and libopenblas-dev.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { available, fail, installDebian, root } from '../lib/project.mjs';

/** Best first. `needs` is a processor flag. */
const levels = [
  { name: 'avx512', needs: 'avx512vl', bytes: 64, flags: ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma'] },
  { name: 'avx2', needs: 'avx2', bytes: 32, flags: ['-mavx2', '-mfma'] },
  { name: 'baseline', needs: '', bytes: 16, flags: [] },
];

/** Gmsh's description of each mesh, and its number for the element type. */
const meshes = [
  {
    name: 'hex8 30×37×30',
    elementType: 5,
    geometry: `
      Point(1) = {0, 0, 0};
      Extrude {30, 0, 0} { Point{1}; Layers{30}; }
      Extrude {0, 37, 0} { Curve{1}; Layers{37}; Recombine; }
      Extrude {0, 0, 30} { Surface{5}; Layers{30}; Recombine; }`,
  },
  {
    name: 'tet10 block with a bore',
    elementType: 11,
    geometry: `
      SetFactory("OpenCASCADE");
      Box(1) = {0, 0, 0, 1.3, 1, 0.9};
      Cylinder(2) = {0.4, 0.35, -0.1, 0.4, 0.3, 1.1, 0.17};
      BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
      Mesh.MeshSizeMax = 0.055;
      Mesh.ElementOrder = 2;`,
  },
];

function build(folder) {
  const processor = readFileSync('/proc/cpuinfo', 'utf8');
  const level = levels.find(({ needs }) => processor.includes(needs));
  const core = join(root, 'wasm/core');
  const common = ['-std=c++20', '-O3', '-fno-math-errno', '-ffp-contract=fast', `-I${core}`, `-I${root}test/native`];
  const compile = (...rest) =>
    execFileSync('g++', [...common, `-DLATIN_LEVEL=${level.name}`, ...rest], { cwd: folder });
  compile(`-DLATIN_VECTOR_BYTES=${level.bytes}`, ...level.flags, '-c', join(core, 'dense/kernels.simd.cpp'));
  const sources = readdirSync(join(core, 'sparse'))
    .filter((name) => name.endsWith('.cpp'))
    .map((name) => join(core, 'sparse', name));
  // Naming OpenBLAS first makes CHOLMOD use it, whichever BLAS the system prefers.
  const libraries = ['-Wl,--no-as-needed', '-lopenblas', '-lcholmod'];
  compile(join(root, 'scripts/bench/cholmod.cpp'), ...sources, 'kernels.simd.o', ...libraries, '-o', 'compare');
  return join(folder, 'compare');
}

/** The mesh as the list of numbers that cholmod.cpp reads. */
function generate({ geometry, elementType }, folder) {
  writeFileSync(join(folder, 'mesh.geo'), `${geometry}\n`);
  execFileSync('gmsh', ['mesh.geo', '-3', '-nt', '1', '-format', 'msh2', '-v', '1'], { cwd: folder });
  const lines = readFileSync(join(folder, 'mesh.msh'), 'utf8').split('\n');
  const section = (name) =>
    lines.slice(lines.indexOf(`$${name}`) + 2, lines.indexOf(`$End${name}`)).map((line) => line.split(' ').map(Number));
  const points = section('Nodes').map(([, ...point]) => point);
  const elements = section('Elements')
    .filter(([, type]) => type === elementType)
    .map(([, , tagCount, ...rest]) => rest.slice(tagCount).map((node) => node - 1));
  return [points.length, points, elements.length, elements[0].length, elements].flat(2).join(' ');
}

/**
 * One row per mesh: `latin` and `cholmod` each hold seconds (`ordering`, `numeric`, `solve`), `entries` and
 * `operations`, and `ratios` holds ours over theirs. Our entries include stored zeros; CHOLMOD's do not.
 */
function compareWithCholmod() {
  const folder = mkdtempSync(join(tmpdir(), 'latin-cholmod-'));
  // OpenBLAS must be free to choose its best kernel.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('OPENBLAS_'));
  const env = { ...Object.fromEntries(inherited), OPENBLAS_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
  try {
    const program = build(folder);
    return meshes.map((mesh) => {
      const row = JSON.parse(execFileSync(program, { input: generate(mesh, folder), env, encoding: 'utf8' }));
      if (!(row.difference < 1e-10)) throw new Error(`${mesh.name}: the solutions differ by ${row.difference}`);
      const ratio = (key) => row.latin[key] / row.cholmod[key];
      const ratios = { numeric: ratio('numeric'), fill: ratio('entries'), ordering: ratio('ordering') };
      return { mesh: mesh.name, ...row, ratios };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function factorizationRows() {
  const present = available('gmsh') && existsSync('/usr/include/suitesparse/cholmod.h');
  if (!present && !installDebian('gmsh', 'libsuitesparse-dev', 'libopenblas-dev'))
    fail('This part needs Gmsh, CHOLMOD and OpenBLAS.');
  return compareWithCholmod().map(({ mesh, unknowns, latin, ratios }) => ({
    mesh,
    unknowns,
    'GFLOP/s': (latin.operations / latin.numeric / 1e9).toFixed(0),
    ...Object.fromEntries(Object.entries(ratios).map(([name, ratio]) => [`${name} over CHOLMOD's`, ratio.toFixed(2)])),
  }));
}
