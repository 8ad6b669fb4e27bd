// Solves the examples and draws them into docs/pictures. Build first. Name some examples to draw only those.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AXES } from '../dist/model/space.js';
import { validateModel } from '../dist/model/validate.js';
import { readModelFile } from '../dist/node/command/model-file.js';
import { filesIn, solve } from '../dist/node/index.js';
import { fail, root } from './lib/project.mjs';
import { scene } from './pictures/scene.mjs';
import { chart, picture } from './pictures/svg.mjs';

const STRAIN = { field: 'plasticStrain', title: 'Plastic strain' };

/** The factor takes the force of the first tool on what is modelled to that on the whole part. */
const PICTURES = {
  indentation: { ...STRAIN, factor: 2e-3, unit: 'kN per mm' },
  sphere: { ...STRAIN, factor: 4e-3, unit: 'kN' },
  upsetting: { ...STRAIN, factor: 1e-3, unit: 'kN' },
  ring: { ...STRAIN, factor: 1e-3, unit: 'kN' },
  'v-bending': { ...STRAIN, factor: 2, unit: 'N per mm' },
  'u-channel': { ...STRAIN, factor: 2, unit: 'N per mm' },
  stretching: { field: 'thinning', title: 'Thinning', factor: 1e-3, unit: 'kN' },
  spike: { ...STRAIN, factor: 4e-3, unit: 'kN' },
};

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !(name in PICTURES));
if (unknown) fail(`There is no picture of "${unknown}". Choose from ${Object.keys(PICTURES).join(', ')}.`);

for (const [name, { field, title, factor, unit }] of Object.entries(PICTURES)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const { model } = await readModelFile(join(root, 'examples', `${name}.yaml`));
  const { tools, space } = validateModel(model);
  const axes = AXES.slice(0, space === '3d' ? 3 : 2);
  for (const on of Object.keys(tools)) {
    for (const component of axes) model.probes[`${on} ${component}`] = { quantity: 'displacement', on, component };
  }
  const result = await solve(model, { readFile: filesIn(join(root, 'examples')) });
  if (result.failure) fail(`${name}: ${result.failure.message}`);

  const step = result.probes.force.findLastIndex((force) => force !== 0);
  const placed = Object.entries(tools).map(([tool, { shape }]) => ({
    shape,
    travel: axes.map((axis) => result.probes[`${tool} ${axis}`][step]),
  }));
  const curve = result.probes[`${Object.keys(tools)[0]} y`]
    .slice(0, step + 1)
    .map((travel, index) => [Math.abs(travel), factor * Math.abs(result.probes.force[index])]);
  const caption = step < result.time.length - 1 ? `${title}; in grey, the shape after springback` : title;
  const parts = [scene(result, placed, { field, title: caption, step }), chart(curve, 'Stroke, mm', `Force, ${unit}`)];
  writeFileSync(join(root, 'docs/pictures', `${name}.svg`), picture(model.title ?? name, parts));
}
