import { convertDeck, solve } from '../../ts/node/index.js';
import { bytesOf } from './files.js';

/** A bar of 10 × 4 × 2 in two bricks. Its end x = 10 is the node set END and the surface TIP. */
export const BAR = `*NODE, NSET=NALL
1, 0, 0, 0
2, 5, 0, 0
3, 10, 0, 0
4, 0, 4, 0
5, 5, 4, 0
6, 10, 4, 0
7, 0, 0, 2
8, 5, 0, 2
9, 10, 0, 2
10, 0, 4, 2
11, 5, 4, 2
12, 10, 4, 2
*ELEMENT, TYPE=C3D8, ELSET=BAR
1, 1, 2, 5, 4, 7, 8, 11, 10
2, 2, 3, 6, 5, 8, 9, 12, 11
*NSET, NSET=ROOT, GENERATE
1, 10, 3
*NSET, NSET=END
3, 6, 9, 12
*SURFACE, NAME=TIP
2, S4
`;

/** A force of 100 on each node of the end stretches the bar by 0.5. */
export const MATERIAL = '*MATERIAL, NAME=RESIN\n*ELASTIC\n1000, 0\n*DENSITY\n2\n';
export const SECTION = '*SOLID SECTION, ELSET=BAR, MATERIAL=RESIN\n';
export const HELD_BAR = `${BAR}${MATERIAL}${SECTION}*BOUNDARY\nROOT, ENCASTRE\n`;

/** A step of two increments. */
export const step = (body, parameters = '') =>
  `*STEP${parameters}\n*STATIC\n0.5, 1\n${body}\n*NODE PRINT, NSET=END\nU\n*NODE PRINT, NSET=ROOT\nRF\n*END STEP\n`;

export const readerOf = (files) => (path) => {
  if (path in files) return bytesOf(files[path]);
  throw new Error('no such file');
};

export const convert = (text) => convertDeck('job.inp', { readFile: readerOf({ 'job.inp': text }) });

export async function runDeck(text) {
  const { model, warnings } = await convert(text);
  const { probes, time } = await solve(model, { readFile: readerOf({ 'job.inp': text }), threads: 1 });
  return { model, warnings, probes, time };
}
