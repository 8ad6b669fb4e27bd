import {
  Box3,
  DoubleSide,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  BufferGeometry,
  Line3,
  Plane,
  Vector3,
  type Material,
} from 'three';
import type { Mirror, Scene, SceneTool } from '../scene.js';
import { themeColour } from './dom.js';
import { shapeOf } from './tool-shapes.js';

/** Drawn a little farther off than it is, or it would blotch the faces that it touches. */
const GLASS = {
  transparent: true,
  opacity: 0.28,
  polygonOffset: true,
  polygonOffsetFactor: 4,
  polygonOffsetUnits: 6000,
};

function matrixOf({ turn, shift }: SceneTool['placements'][number]): Matrix4 {
  const rows = turn.flatMap((row, axis) => [...row, shift[axis]]);
  return new Matrix4().fromArray([...rows, 0, 0, 0, 1]).transpose();
}

/** The side of a mirror on which one image of the body lies, less a margin. */
function halfSpace({ axis, position, side }: Mirror, margin: number, scale = new Vector3(1, 1, 1)): Plane {
  const sign = side * scale.getComponent(axis);
  return new Plane(new Vector3().setComponent(axis, sign), -sign * position - margin);
}

/** The creases of a surface, and the lines along which some planes cut it. */
function edgesOf(surface: BufferGeometry, planes: Plane[]): BufferGeometry {
  const pointsOf = ({ attributes: { position }, index }: BufferGeometry): Vector3[] =>
    Array.from({ length: (index ?? position).count }, (_, corner) =>
      new Vector3().fromBufferAttribute(position, index?.getX(corner) ?? corner),
    );
  const ends = pointsOf(new EdgesGeometry(surface, 30));
  const corners = pointsOf(surface);
  for (const plane of planes) {
    for (let first = 0; first < corners.length; first += 3) {
      const sides = [0, 1, 2].map((side) => new Line3(corners[first + side], corners[first + ((side + 1) % 3)]));
      const crossings = sides.flatMap((side) => plane.intersectLine(side, new Vector3()) ?? []);
      if (crossings.length === 2) ends.push(...crossings);
    }
  }
  return new BufferGeometry().setFromPoints(ends);
}

/** The rigid tools, cut at the planes of symmetry: flat behind a plane body, and of glass around a solid one. */
export class Tools {
  private readonly solid: boolean;
  private readonly shapes: { surface: BufferGeometry; edges: BufferGeometry }[];
  private readonly materials: Material[] = [];
  private readonly drawings: Group[] = [];

  private readonly mirrors: Mirror[];
  /** A length that is too short to see. */
  private readonly hair: number;

  /** @param mirrored The mirrors at which an image continues the tools. */
  constructor(
    scene: Scene,
    reach: Box3,
    private readonly mirrored: Mirror[],
  ) {
    this.mirrors = scene.mirrors;
    this.hair = 1e-4 * reach.getSize(new Vector3()).length();
    const isOpen = ({ axis }: Mirror): boolean => !mirrored.some((mirror) => mirror.axis === axis);
    const cuts = scene.mirrors.filter(isOpen).map((mirror) => halfSpace(mirror, 2 * this.hair));
    this.solid = scene.coordinates.length === 3;
    this.shapes = scene.tools.map((tool) => {
      const surface = shapeOf(scene, tool, reach);
      if (tool.surface) surface.computeVertexNormals();
      surface.computeBoundingBox();
      return { surface, edges: edgesOf(surface, cuts) };
    });
  }

  /** A new drawing of all the tools, for the image that this scale reflects. */
  drawing(scale: Vector3): Group {
    const { mirrors, mirrored, hair, solid } = this;
    const clippingPlanes = mirrors.map((mirror) => halfSpace(mirror, hair, scale));
    // Flat images overlap a little, or a seam would show between them.
    const overlaps = (mirror: Mirror): boolean => !solid && mirrored.some(({ axis }) => axis === mirror.axis);
    const wider = mirrors.map((mirror) => halfSpace(mirror, overlaps(mirror) ? -20 * hair : hair, scale));
    const common = { color: themeColour('tool'), side: DoubleSide, clippingPlanes: wider, depthWrite: false };
    const fill = solid
      ? new MeshLambertMaterial({ ...common, ...GLASS, color: themeColour('glass') })
      : new MeshBasicMaterial(common);
    const line = new LineBasicMaterial({ color: themeColour('tool-edge'), clippingPlanes, transparent: true });
    const drawing = new Group();
    for (const { surface, edges } of this.shapes) {
      const mesh = new Mesh(surface, fill);
      mesh.renderOrder = solid ? 1 : -1;
      const tool = new Group().add(mesh, new LineSegments(edges, line));
      tool.matrixAutoUpdate = false;
      drawing.add(tool);
    }
    this.materials.push(fill, line);
    this.drawings.push(drawing);
    return drawing;
  }

  /** The room that the tools take in a frame. */
  boundsAt({ tools }: Scene, frame: number): Box3 {
    const bounds = new Box3();
    for (const [index, { surface }] of this.shapes.entries()) {
      const placement = tools[index].placements[frame];
      if (surface.boundingBox) bounds.union(surface.boundingBox.clone().applyMatrix4(matrixOf(placement)));
    }
    return bounds;
  }

  place({ tools }: Scene, frame: number, shown: boolean): void {
    for (const { children } of this.drawings) {
      for (const [index, tool] of children.entries()) {
        tool.visible = shown && tools[index].placements[frame].present;
        tool.matrix.copy(matrixOf(tools[index].placements[frame]));
        tool.matrixWorldNeedsUpdate = true;
      }
    }
  }

  dispose(): void {
    for (const part of [...this.materials, ...this.shapes.flatMap(({ surface, edges }) => [surface, edges])]) {
      part.dispose();
    }
  }
}
