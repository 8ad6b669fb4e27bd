import * as z from 'zod/mini';
import { axis, history, list, nonNegative, number, object, positive, selector, stage, text, vector } from './basics.js';

const optionalVector = z.optional(vector);
const radius = [positive, 'The radius.'] as const;
const round = object({ center: [vector, 'The centre.'], radius });

const plane = object({
  point: [vector, 'A point of the plane.'],
  normal: [vector, 'The direction that leaves the tool.'],
});

const cylinder = object({
  center: [vector, 'A point of the axis.'],
  axis: [vector, 'The direction of the axis.'],
  radius,
});

const profile = object({
  points: [z.array(z.tuple([number, number])).check(z.minLength(3)), 'The corners, as [x, y].'],
  fillet: [z._default(z.union([nonNegative, list(nonNegative)]), 0), 'One radius for all corners, or one for each.'],
});

export const shape = z.union([
  object({ plane: [plane, 'A half-space.'] }),
  object({ circle: [round, 'A disc, in two dimensions.'] }),
  object({ sphere: [round, 'A ball, in three dimensions.'] }),
  object({ cylinder: [cylinder, 'An endless cylinder, in three dimensions.'] }),
  object({ profile: [profile, 'A closed polygon in the xy plane, extruded along z in three dimensions.'] }),
  object({
    file: [text, 'The path of an STL surface, relative to the model.'],
    featureAngle: [
      z._default(nonNegative.check(z.lte(180)), 30),
      'Normals are smoothed across edges that bend less than this, in degrees.',
    ],
  }),
]);

const rotate = object({
  point: [vector, 'A point of the axis.'],
  axis: [optionalVector, 'The direction of the axis, with three components; z in a plane model.'],
  angle: [number, 'The turn in degrees, by the right-hand rule.'],
  history,
});

export const tool = object({
  shape: [shape, 'The rigid surface, where it starts.'],
  against: [z.optional(selector), 'The surface that it may touch; the whole boundary if absent.'],
  friction: [z._default(nonNegative, 0), "Coulomb's coefficient."],
  move: [z.optional(z.union([vector, z.partialRecord(axis, number)])), 'Its travel, as a list or by axis.'],
  force: [optionalVector, 'The force that drives it; it slides along this vector only.'],
  path: [z.optional(list(vector)), 'Rows of a time and the travel along each axis by then.'],
  rotate: [z.optional(rotate), 'A turn about an axis.'],
  history,
  ...stage,
});
