import { zlibSync } from 'fflate';
import { forEachElement, type Mesh } from '../mesh/mesh.js';
import type { FieldSeries, FieldValues, ResultData } from '../mesh/result.js';
import { AXES } from '../model/space.js';
import { collection, packArray, unstructuredGrid, type Deflate, type PackedArray } from './vtk-xml.js';

export type { Deflate } from './vtk-xml.js';

export interface OutputFile {
  name: string;
  bytes: Uint8Array;
}

/** Floating-point data gains little from the higher levels. */
const portableDeflate: Deflate = (bytes) => zlibSync(bytes, { level: 1 });

function packCells(mesh: Mesh, deflate: Deflate): PackedArray[] {
  const connectivity = new Int32Array(mesh.blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
  const offsets = new Int32Array(mesh.elementCount);
  const types = new Uint8Array(mesh.elementCount);
  let length = 0;
  forEachElement(mesh, (element, nodes, start, { name, nodeCount, mirror, vtkCode }) => {
    // VTK wants the first triangle of a wedge to face outward, which is the mirror image of a positive Jacobian.
    const isMirrored = name === 'wedge6';
    for (let local = 0; local < nodeCount; local++)
      connectivity[length++] = nodes[start + (isMirrored ? mirror[local] : local)];
    offsets[element] = length;
    types[element] = vtkCode;
  });
  return Object.entries({ connectivity, offsets, types }).map(([name, values]) => packArray(name, values, [], deflate));
}

function packNumbers(name: string, numbers: Float64Array | undefined, deflate: Deflate): PackedArray[] {
  return numbers ? [packArray(name, BigInt64Array.from(numbers, BigInt), [], deflate)] : [];
}

/** ParaView treats as vectors only arrays of three components. */
function padToThree(values: FieldValues, dimension: number): FieldValues {
  if (dimension === 3) return values;
  const count = values.length / dimension;
  const padded = values instanceof Float32Array ? new Float32Array(3 * count) : new Float64Array(3 * count);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < dimension; axis++) padded[3 * index + axis] = values[dimension * index + axis];
  }
  return padded;
}

function packField({ name, components, frames }: FieldSeries, frame: number, deflate: Deflate): PackedArray {
  const isVector = components.length > 0 && components.every((component, axis) => component === AXES[axis]);
  if (!isVector) return packArray(name, frames[frame], components, deflate);
  return packArray(name, padToThree(frames[frame], components.length), AXES, deflate);
}

function packPoints(
  { coordinates, dimension }: Mesh,
  displacement: FieldValues | undefined,
  deflate: Deflate,
): PackedArray {
  const positions = coordinates.slice();
  if (displacement) for (let entry = 0; entry < positions.length; entry++) positions[entry] += displacement[entry];
  return packArray('position', padToThree(positions, dimension), AXES, deflate);
}

/**
 * A result as files for ParaView: `<name>-00.vtu` and so on for each instant, and `<name>.pvd`, which lists them. The
 * points are the deformed positions.
 */
export class VtuSeries {
  private readonly cells: PackedArray[];
  private readonly nodeNumbers: PackedArray[];
  private readonly elementNumbers: PackedArray[];

  constructor(
    private readonly result: Pick<ResultData, 'mesh' | 'time'>,
    private readonly name: string,
    private readonly deflate: Deflate = portableDeflate,
  ) {
    this.cells = packCells(result.mesh, deflate);
    this.nodeNumbers = packNumbers('nodeNumber', result.mesh.nodeNumbers, deflate);
    this.elementNumbers = packNumbers('elementNumber', result.mesh.elementNumbers, deflate);
  }

  /** The file of one instant, whose values are entry `frame` of these fields. */
  frame(instant: number, fields: FieldSeries[], frame = 0): OutputFile {
    const { deflate, result } = this;
    const { mesh } = result;
    const packed = (location: string): PackedArray[] =>
      fields.filter((field) => field.location === location).map((field) => packField(field, frame, deflate));
    const displacement = fields.find((field) => field.name === 'displacement' && field.location === 'nodes');
    const sections = {
      PointData: [...packed('nodes'), ...this.nodeNumbers],
      CellData: [...packed('cells'), ...this.elementNumbers],
      Points: [packPoints(mesh, displacement?.frames[frame], deflate)],
      Cells: this.cells,
    };
    return {
      name: this.fileOf(instant),
      bytes: unstructuredGrid({ pointCount: mesh.nodeCount, cellCount: mesh.elementCount, sections }),
    };
  }

  collection(): OutputFile {
    return {
      name: `${this.name}.pvd`,
      bytes: collection(this.result.time.map((time, instant) => ({ time, file: this.fileOf(instant) }))),
    };
  }

  private fileOf(instant: number): string {
    return `${this.name}-${String(instant).padStart(String(this.result.time.length - 1).length, '0')}.vtu`;
  }
}

/** All the files of a result that is in memory whole. */
export function* vtuSeries(
  result: Pick<ResultData, 'mesh' | 'time' | 'fields'>,
  name: string,
  deflate?: Deflate,
): Generator<OutputFile> {
  const series = new VtuSeries(result, name, deflate);
  for (const instant of result.time.keys()) yield series.frame(instant, result.fields, instant);
  yield series.collection();
}
