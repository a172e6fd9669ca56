import { ROWS_PER_PAUSE, type Task } from "../../task.ts";

/** Aluminium, in SI units. */
export const [PERMEABILITY, CONDUCTIVITY] = [4e-7 * Math.PI, 2.7e7];
/** The plate's side in metres. It is half as thick. */
export const SIDE = 0.16;
/** The widths of the cells of air, from the plate outwards, in units of h. */
const AIR = [1, 2, 4];
/** The corners of the loop, in the direction of its current of 1 A. */
const LOOP = [
  [0.4, -0.4, 0],
  [0.4, 0.4, 0],
  [-0.4, 0.4, 0],
  [-0.4, -0.4, 0],
];

/**
 * Round a hole the equations leave the net current I open. It is 0 in the `inhomogeneous` problem, 1 A in the
 * `homogeneous` one, whose loop is off, and the last unknown in the `combined` one.
 */
export type Hole = "none" | "inhomogeneous" | "homogeneous" | "combined";

/** Receives a multiple of one unknown. */
export type Terms = (unknown: number, coefficient: number) => void;

/**
 * The staggered grid of the plate and the air around it, with lengths in units of h. Nodes and cells are numbered with
 * x fastest, a cell by its lowest corner. Edge (p, d) runs from node p along axis d.
 */
export class Plate {
  readonly h: number;
  /** Along each axis: the cells of metal, the widths of all cells, and the step from a node to the next. */
  readonly metal: readonly number[];
  readonly widths: readonly (readonly number[])[];
  readonly strides: readonly number[];
  readonly nodes: number;
  unknowns = 0;
  /** The nodes of one layer in the hole and on its wall. I/h is added to H on their edges along z. */
  readonly cut = new Set<number>();
  /** Half the side of the hole, in cells. */
  private readonly reach: number;
  /** For each node the numbers of φ, Hx, Hy and Hz, or −1. */
  private readonly numbers: Int32Array;
  private readonly positions: readonly (readonly number[])[];

  private constructor(
    layers: number,
    readonly hole: Hole,
  ) {
    this.h = SIDE / (2 * layers);
    this.metal = [2 * layers, 2 * layers, layers];
    this.widths = this.metal.map((cells) => [...AIR.toReversed(), ...Array<number>(cells).fill(1), ...AIR]);
    this.positions = this.widths.map((widths) => {
      let at = -widths.reduce((sum, width) => sum + width) / 2;
      return [at, ...widths.map((width) => (at += width))];
    });
    const [nx, ny, nz] = this.positions.map(({ length }) => length);
    [this.strides, this.nodes] = [[1, nx, nx * ny], nx * ny * nz];
    this.numbers = new Int32Array(4 * this.nodes).fill(-1);
    this.reach = hole === "none" ? 0 : Math.round(layers / 4);
    if (hole === "none") return;
    for (let j = -this.reach; j <= this.reach; j++)
      for (let i = -this.reach; i <= this.reach; i++) this.cut.add(this.metalCell(layers + i, layers + j, layers >> 1));
  }

  /** H lives on the edges with metal all round, and φ on the nodes that touch air. Grounding sets φ = 0 at node 0. */
  static *numbered(layers: number, isGrounded: boolean, hole: Hole = "none"): Task<Plate> {
    const plate = new Plate(layers, hole);
    for (let p = Number(isGrounded); p < plate.nodes; p++) {
      if ((p + 1) % ROWS_PER_PAUSE === 0) yield;
      const depths = plate.depthsOf(p);
      const isInside = (along: number): boolean => plate.isMetal(depths, (axis) => axis !== along);
      if (!isInside(-1)) plate.numbers[4 * p] = plate.unknowns++;
      for (let d = 0; d < 3; d++) if (isInside(d)) plate.numbers[4 * p + 1 + d] = plate.unknowns++;
    }
    if (hole === "combined") plate.unknowns++;
    return plate;
  }

  /** Whether the cell at these depths is metal, and all those that lie one step back along the chosen axes. */
  isMetal(depths: readonly number[], goesBack: (axis: number) => boolean = () => false): boolean {
    const { metal, reach } = this;
    const first = (axis: number): number => depths[axis] - Number(goesBack(axis));
    const meetsHole = (axis: number): boolean =>
      depths[axis] >= metal[axis] / 2 - reach && first(axis) < metal[axis] / 2 + reach;
    const isInPlate = depths.every((depth, axis) => first(axis) >= 0 && depth < metal[axis]);
    return isInPlate && !(reach > 0 && meetsHole(0) && meetsHole(1));
  }

  /** Whether the face at node p that axis d crosses lies between two cells of metal. */
  conducts(p: number, d: number): boolean {
    return this.isMetal(this.depthsOf(p), (axis) => axis === d);
  }

  private depthsOf(p: number): number[] {
    return this.metal.map((_, axis) => this.indexOf(p, axis) - AIR.length);
  }

  indexOf(p: number, axis: number): number {
    return Math.floor(p / this.strides[axis]) % this.positions[axis].length;
  }

  /** The cell that lies this many cells from the plate's lowest corner. */
  metalCell(...depths: number[]): number {
    return depths.reduce((p, depth, axis) => p + (depth + AIR.length) * this.strides[axis], 0);
  }

  potentialAt(p: number): number {
    return this.numbers[4 * p];
  }

  fieldAt(p: number, d: number): number {
    return this.numbers[4 * p + 1 + d];
  }

  /** The area of the face that the edges along d cross at node p. */
  dualArea(p: number, d: number): number {
    const half = (axis: number): number => {
      const [widths, i] = [this.widths[axis], this.indexOf(p, axis)];
      return ((widths[i - 1] ?? 0) + (widths[i] ?? 0)) / 2;
    };
    return half((d + 1) % 3) * half((d + 2) % 3);
  }

  /** H₀ along an edge, at its middle: the field of the loop alone, by Biot and Savart's law. */
  source(p: number, d: number): number {
    if (this.hole === "homogeneous") return 0;
    const point = this.positions.map((positions, axis) => {
      const i = this.indexOf(p, axis);
      return (this.h * (positions[i] + positions[axis === d ? i + 1 : i])) / 2;
    });
    const arms = LOOP.map((corner) => corner.map((x, axis) => x - point[axis]));
    const lengths = arms.map(([x, y, z]) => Math.sqrt(x * x + y * y + z * z));
    const [a, b] = [(d + 1) % 3, (d + 2) % 3];
    return arms.reduce((sum, u, i) => {
      const [v, lu, lv] = [arms[(i + 1) % 4], lengths[i], lengths[(i + 1) % 4]];
      const dot = u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
      return sum + ((u[a] * v[b] - u[b] * v[a]) * (lu + lv)) / (4 * Math.PI * lu * lv * (lu * lv + dot));
    }, 0);
  }

  /** The part of H along an edge that a given current round the hole makes. */
  imposed(p: number, d: number): number {
    return this.hole === "homogeneous" && d === 2 && this.cut.has(p) ? 1 / this.h : 0;
  }

  /** factor·H on an edge: its unknown, or outside the metal H₀ + ∇φ. Returns whether the known parts are still to be added. */
  addField(p: number, d: number, factor: number, add: Terms): boolean {
    if (this.fieldAt(p, d) >= 0) return (add(this.fieldAt(p, d), factor), false);
    const slope = factor / this.widths[d][this.indexOf(p, d)];
    const [start, end] = [this.potentialAt(p), this.potentialAt(p + this.strides[d])];
    if (start >= 0) add(start, -slope);
    if (end >= 0) add(end, slope);
    if (this.hole === "combined" && d === 2 && this.cut.has(p)) add(this.unknowns - 1, factor);
    return true;
  }

  /** factor times the sum of H round the face at node p, from axis a to axis b. Returns the part that is known. */
  addCirculation(p: number, a: number, b: number, factor: number, add: Terms): number {
    const edge = (node: number, d: number, sign: number): number =>
      this.addField(node, d, sign, add) ? sign * (this.source(node, d) + this.imposed(node, d)) : 0;
    const { strides } = this;
    return (
      edge(p, a, factor) + edge(p + strides[a], b, factor) + edge(p + strides[b], a, -factor) + edge(p, b, -factor)
    );
  }
}
