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
  type BufferGeometry,
  type Material,
  type Plane,
} from 'three';
import type { Scene, SceneTool } from '../scene.js';
import { themeColour } from './dom.js';
import { shapeOf } from './tool-shapes.js';

function matrixOf({ turn, shift }: SceneTool['placements'][number]): Matrix4 {
  const rows = turn.flatMap((row, axis) => [...row, shift[axis]]);
  return new Matrix4().fromArray([...rows, 0, 0, 0, 1]).transpose();
}

/** The rigid tools: flat behind a plane body, and of glass around a solid one. */
export class Tools {
  private readonly solid: boolean;
  private readonly shapes: { surface: BufferGeometry; edges: BufferGeometry }[];
  private readonly materials: Material[] = [];
  private readonly drawings: Group[] = [];

  constructor(scene: Scene, reach: Box3) {
    this.solid = scene.coordinates.length === 3;
    this.shapes = scene.tools.map((tool) => {
      const surface = shapeOf(scene, tool, reach);
      if (tool.surface) surface.computeVertexNormals();
      surface.computeBoundingBox();
      return { surface, edges: new EdgesGeometry(surface, 30) };
    });
  }

  /** A new drawing of all the tools, cut by some planes. */
  drawing(clippingPlanes: Plane[]): Group {
    const common = { color: themeColour('tool'), side: DoubleSide, clippingPlanes, depthWrite: false };
    const fill = this.solid
      ? new MeshLambertMaterial({ ...common, color: themeColour('glass'), transparent: true, opacity: 0.28 })
      : new MeshBasicMaterial(common);
    const line = new LineBasicMaterial({ color: themeColour('tool-edge'), clippingPlanes, transparent: true });
    const drawing = new Group();
    for (const { surface, edges } of this.shapes) {
      const mesh = new Mesh(surface, fill);
      mesh.renderOrder = this.solid ? 1 : -1;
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
