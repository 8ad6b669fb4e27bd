import { InputError } from '../errors.js';
import { axesOf, dimensionOf, type Space } from '../space.js';
import type { Shape, Tool } from '../types.js';
import { listOf, showValue } from '../wording.js';
import {
  checkDirection,
  checkExclusive,
  checkHistory,
  checkMove,
  checkRising,
  checkSelector,
  checkStage,
  checkVector,
} from './basics.js';

const SHAPES_BY_DIMENSION = {
  1: ['plane'],
  2: ['plane', 'circle', 'profile'],
  3: ['plane', 'sphere', 'cylinder', 'profile', 'file'],
};

function checkProfile({ points, fillet }: Extract<Shape, { profile: unknown }>['profile'], key: string): void {
  if (Array.isArray(fillet) && fillet.length !== points.length) {
    throw new InputError(
      `${key}.fillet`,
      `expected one radius, or one for each of the ${points.length} corners, but got ${fillet.length}. ` +
        'Use 0 for a sharp corner.',
    );
  }
  for (const [index, [x, y]] of points.entries()) {
    const next = (index + 1) % points.length;
    if (x !== points[next][0] || y !== points[next][1]) continue;
    throw new InputError(
      `${key}.points.${Math.max(index, next)}`,
      `the corner [${x}, ${y}] is given twice. Remove it; the polygon closes by itself.`,
    );
  }
}

function checkShape(shape: Shape, space: Space, key: string): void {
  const allowed = SHAPES_BY_DIMENSION[dimensionOf(space)];
  if (!allowed.some((name) => name in shape)) {
    const [name] = Object.keys(shape);
    throw new InputError(`${key}.${name}`, `a ${name} does not suit space ${space}. Use ${listOf(allowed)}.`);
  }
  if ('plane' in shape) {
    checkVector(shape.plane.point, space, `${key}.plane.point`);
    checkVector(shape.plane.normal, space, `${key}.plane.normal`);
    checkDirection(shape.plane.normal, `${key}.plane.normal`);
  } else if ('circle' in shape) {
    checkVector(shape.circle.center, space, `${key}.circle.center`);
  } else if ('sphere' in shape) {
    checkVector(shape.sphere.center, space, `${key}.sphere.center`);
  } else if ('cylinder' in shape) {
    checkVector(shape.cylinder.center, space, `${key}.cylinder.center`);
    checkVector(shape.cylinder.axis, space, `${key}.cylinder.axis`);
    checkDirection(shape.cylinder.axis, `${key}.cylinder.axis`);
  } else if ('profile' in shape) {
    checkProfile(shape.profile, `${key}.profile`);
  }
}

function checkRotation({ point, axis, history }: NonNullable<Tool['rotate']>, space: Space, key: string): void {
  if (space === '1d' || space === 'axisymmetric') {
    throw new InputError(key, `a rigid tool cannot turn when space is ${space}. Remove it, or change space.`);
  }
  checkVector(point, space, `${key}.point`);
  checkHistory(history, `${key}.history`);
  if (space === '3d') {
    if (!axis)
      throw new InputError(`${key}.axis`, 'expected a direction, but it is missing. Add one, such as [0, 0, 1].');
    checkVector(axis, space, `${key}.axis`);
  } else if (axis && (axis.length !== 3 || axis[0] !== 0 || axis[1] !== 0)) {
    throw new InputError(`${key}.axis`, `a plane tool turns about [0, 0, 1], not ${showValue(axis)}. Leave it out.`);
  }
  if (axis) checkDirection(axis, `${key}.axis`);
}

function checkPath(path: number[][], space: Space, key: string): void {
  const row = path.findIndex((entries) => entries.length !== dimensionOf(space) + 1);
  if (row >= 0) {
    const expected = `[t, ${axesOf(space)
      .map((axis) => `d${axis}`)
      .join(', ')}]`;
    throw new InputError(
      `${key}.${row}`,
      `expected ${expected} as space is ${space}, but got ${showValue(path[row])}.`,
    );
  }
  const times = path.map(([time]) => time);
  checkRising(times, 'times', key);
}

export function checkTool(tool: Tool, space: Space, key: string): void {
  checkShape(tool.shape, space, `${key}.shape`);
  checkSelector(tool.against, space, `${key}.against`);
  checkStage(tool, key);
  checkExclusive(tool, ['move', 'force', 'path'], key);
  checkExclusive(tool, ['path', 'history'], key);
  checkHistory(tool.history, `${key}.history`);
  if (tool.history !== undefined && !tool.move && !tool.force) {
    const remedy = tool.rotate ? 'Put it inside rotate.' : 'Add one, or remove the history.';
    throw new InputError(`${key}.history`, `it scales move or force, and the tool has neither. ${remedy}`);
  }
  if (tool.move) checkMove(tool.move, space, `${key}.move`);
  if (tool.path) checkPath(tool.path, space, `${key}.path`);
  if (tool.rotate) checkRotation(tool.rotate, space, `${key}.rotate`);
  if (tool.force) {
    checkVector(tool.force, space, `${key}.force`);
    checkDirection(tool.force, `${key}.force`);
  }
}
