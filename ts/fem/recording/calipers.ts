import type { Hit } from '../../mesh/face-grid.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { SkinFace } from '../skin.js';

/** Measures from the centres of faces, along their normals, to the material points that started opposite. */
export class Calipers {
  /** Each pair has three sums of nodes times weights, one after another: the span across, and the face's two tangents. */
  private readonly ends: Int32Array;
  private readonly nodes: Int32Array;
  private readonly weights: Float64Array;
  private readonly counts: Float64Array;

  /** @param turning Whether the normals follow the deformation. */
  constructor(
    private readonly mesh: Mesh,
    private readonly pairs: [SkinFace, Hit][],
    private readonly turning: boolean,
  ) {
    const [ends, nodes, weights]: number[][] = [[], [], []];
    this.counts = new Float64Array(mesh.nodeCount);
    for (const [{ type, nodes: own }, hit] of pairs) {
      ends.push(nodes.push(...own, ...hit.face.nodes));
      weights.push(...type.values(type.center), ...hit.face.type.values(hit.xi).map((value) => -value));
      const gradients = type.gradients(type.center);
      for (let along = 0; along < 2; along++) {
        ends.push(along < type.dimension ? nodes.push(...own) : nodes.length);
        if (along < type.dimension) weights.push(...gradients.filter((_, entry) => entry % type.dimension === along));
      }
      for (const node of own) this.counts[node]++;
    }
    [this.ends, this.nodes, this.weights] = [Int32Array.from(ends), Int32Array.from(nodes), Float64Array.from(weights)];
  }

  /** The mean over the faces around each node; NaN where there is none. */
  atNodes(positions: Float64Array): Float64Array {
    const { mesh, pairs, ends, nodes, weights, counts } = this;
    const { dimension } = mesh;
    const means = new Float64Array(mesh.nodeCount);
    const sums = new Float64Array(9);
    for (let pair = 0, entry = 0; pair < pairs.length; pair++) {
      // The second tangent of an edge in a plane is z.
      sums.fill(0)[8] = dimension === 2 ? 1 : 0;
      for (let sum = 0; sum < 3; sum++) {
        const points = sum === 0 || this.turning ? positions : mesh.coordinates;
        for (; entry < ends[3 * pair + sum]; entry++) {
          for (let axis = 0; axis < dimension; axis++)
            sums[3 * sum + axis] += weights[entry] * points[nodes[entry] * dimension + axis];
        }
      }
      const x = sums[4] * sums[8] - sums[5] * sums[7];
      const y = sums[5] * sums[6] - sums[3] * sums[8];
      const z = sums[3] * sums[7] - sums[4] * sums[6];
      const thickness = (sums[0] * x + sums[1] * y + sums[2] * z) / Math.sqrt(x * x + y * y + z * z);
      const own = pairs[pair][0].nodes;
      for (let local = 0; local < own.length; local++) means[own[local]] += thickness;
    }
    for (let node = 0; node < means.length; node++) means[node] /= counts[node];
    return means;
  }
}
