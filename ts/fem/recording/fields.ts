import { Channel, ContactRow } from '../../kernel/abi.generated.js';
import type { FieldLocation, FieldSeries, FieldValues } from '../../mesh/result.js';
import { AXES, TENSOR_COMPONENTS } from '../../model/space.js';
import { isElastic } from '../laws.js';
import { SLENDER } from '../skin.js';
import type { Tool } from '../tools.js';
import type { Observer } from './observer.js';

export interface FieldSource extends Omit<FieldSeries, 'frames'> {
  read(): FieldValues;
}

/** Entries `first` to `first + count` of every `stride`. */
function pick(values: Float64Array, stride: number, first: number, count: number): Float32Array {
  const picked = new Float32Array((values.length / stride) * count);
  for (let from = first, to = 0; to < picked.length; from += stride - count) {
    for (let component = 0; component < count; component++) picked[to++] = values[from++];
  }
  return picked;
}

/** The fields that a result holds for this structure. Derived ones are single precision, to halve their size. */
export function fieldSources(observer: Observer): FieldSource[] {
  const { blocks, tools, foundation } = observer.structure;
  const { dimension, nodeCount } = foundation.mesh;
  const field = (
    name: string,
    components: readonly string[],
    read: () => FieldValues,
    location: FieldLocation = 'nodes',
  ): FieldSource => ({ name, location, components: [...components], read });
  const tensor = (channel: Channel): Float64Array => observer.recover(channel, 6).nodes;
  const scalar = (channel: Channel): { nodes: Float64Array; cells: Float64Array } =>
    observer.recover(channel, 1, undefined, true);
  const overTools = (values: (tool: Tool) => Float64Array): Float32Array => {
    const greatest = new Float32Array(nodeCount);
    for (const tool of tools) {
      const { ownNodes } = tool.points;
      values(tool).forEach((value, point) => (greatest[ownNodes[point]] = Math.max(greatest[ownNodes[point]], value)));
    }
    return greatest;
  };

  const always = [
    field('displacement', AXES.slice(0, dimension), () => observer.displacements.subarray(0, nodeCount * dimension)),
    field('stress', TENSOR_COMPONENTS, () => new Float32Array(tensor(Channel.stress))),
    field('mises', [], () => pick(observer.invariants(tensor(Channel.stress)), 4, 0, 1)),
    field('mises', [], () => new Float32Array(scalar(Channel.mises).cells), 'cells'),
    field('strain', TENSOR_COMPONENTS, () => new Float32Array(tensor(Channel.strain))),
    field('principalStrain', ['max', 'mid', 'min'], () => pick(observer.invariants(tensor(Channel.strain)), 4, 1, 3)),
  ];
  const plastic = [
    // Extrapolation undershoots at the edge of the plastic zone.
    field('plasticStrain', [], () =>
      new Float32Array(scalar(Channel.plasticStrain).nodes).map((value) => Math.max(value, 0)),
    ),
    field('plasticStrain', [], () => new Float32Array(scalar(Channel.plasticStrain).cells), 'cells'),
  ];
  const contact = [
    field('contactPressure', [], () => overTools((tool) => observer.pressures(tool))),
    field('contactStatus', [], () => overTools((tool) => tool.read(ContactRow.status))),
    field('slip', [], () => overTools((tool) => tool.read(ContactRow.slip))),
  ];
  const gauge =
    foundation.model.space === 'plane-stress' || observer.structure.skin.slenderness >= SLENDER
      ? observer.gauge
      : undefined;
  const sheet = gauge
    ? ['thickness', 'thinning'].map((name) =>
        field(name, [], () => new Float32Array(observer.thickness(gauge, name === 'thinning'))),
      )
    : [];
  return [
    ...always,
    ...(blocks.every(({ material }) => isElastic(material)) ? [] : plastic),
    ...(tools.length > 0 ? contact : []),
    ...sheet,
  ];
}
