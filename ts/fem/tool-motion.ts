import { cross, dot, inSpace, unit } from '../mesh/dense.js';
import { tableFunction } from '../model/history.js';
import { byAxis } from '../model/space.js';
import type { Tool } from '../model/types.js';
import type { Timeline } from './timeline.js';

/** A rigid placement: a point p of the tool is at turn·p + shift. */
export interface Placement {
  turn: number[][];
  shift: number[];
  /** The whole turn so far, in degrees. */
  angle: number;
}

const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function place({ turn, shift }: Placement, point: readonly number[]): number[] {
  return turn.map((row, axis) => dot(row, point) + shift[axis]);
}

/** Rodrigues' formula. */
function turnAbout(axis: number[], angle: number): number[][] {
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return IDENTITY.map((row, index) =>
    cross(row, axis).map(
      (skew, column) => cosine * row[column] + sine * skew + (1 - cosine) * axis[index] * axis[column],
    ),
  );
}

function travelOf(tool: Tool, timeline: Timeline, key: string): (time: number) => number[] {
  const { path, move } = tool;
  if (path) {
    // The tool starts where its shape is given, and does not jump to a later first row.
    const rows = path[0][0] > 0 ? [path[0].map(() => 0), ...path] : path;
    const drives = path[0].slice(1).map((_, axis) => timeline.drive(tableFunction(rows, axis + 1)));
    return (time) => inSpace(drives.map((drive) => drive(time)));
  }
  if (!move) return () => [0, 0, 0];
  const drive = timeline.history(tool.history, `${key}.history`);
  return (time) => byAxis(move).map((amount = 0) => amount * drive(time));
}

/** The motion that the model imposes on a tool. The axis of a turn travels with it. */
export function compileMotion(tool: Tool, timeline: Timeline, key: string): (time: number) => Placement {
  const travel = travelOf(tool, timeline, key);
  const { rotate } = tool;
  if (!rotate) return (time) => ({ turn: IDENTITY, shift: travel(time), angle: 0 });
  const [point, axis] = [inSpace(rotate.point), unit(rotate.axis ?? [0, 0, 1])];
  const drive = timeline.history(rotate.history, `${key}.rotate.history`);
  return (time) => {
    const angle = drive(time) * rotate.angle;
    const turn = turnAbout(axis, (angle * Math.PI) / 180);
    return { turn, angle, shift: travel(time).map((amount, index) => amount + point[index] - dot(turn[index], point)) };
  };
}
