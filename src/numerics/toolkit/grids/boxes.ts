import { buildCsr } from "../../linalg/sparse/builder.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** The nodes, from 0, at which the boxes of a grid end along x and along y. A single axis gets all the parts. */
export function cutsOf([nx, ny]: readonly number[], across: number, up: number): number[][] {
  function along(points: number, wanted: number): number[] {
    const count = Math.max(1, Math.min(wanted, points - 1));
    return Array.from({ length: count + 1 }, (_, k) => Math.floor((k * (points - 1)) / count));
  }
  return [along(nx, ny ? across : across * up), along(ny ?? 1, up)];
}

/** One axis in parts. Part k reaches from cut k to cut k + 1, and owns all of that but its far end. */
class Axis {
  readonly partOf: Int32Array;

  constructor(
    readonly points: number,
    readonly cuts: readonly number[],
  ) {
    this.partOf = new Int32Array(points);
    for (let k = 1; k < this.parts; k++) this.partOf.fill(k, cuts[k]);
  }

  get parts(): number {
    return this.cuts.length - 1;
  }

  /** A single point has one hat, which is constant. */
  get corners(): number {
    return Math.min(this.points, this.cuts.length);
  }

  spans(overlap: number): number[][] {
    return this.cuts.slice(1).map((end, k) => {
      const [from, to] = [Math.max(0, this.cuts[k] - overlap), Math.min(this.points - 1, end + overlap)];
      return Array.from({ length: to - from + 1 }, (_, i) => from + i);
    });
  }

  /** The hats that are not zero at a point, with their values there. */
  hatsAt(i: number): [corner: number, value: number][] {
    const k = this.partOf[i];
    const share = (i - this.cuts[k]) / (this.cuts[k + 1] - this.cuts[k] || 1);
    const both: [number, number][] = [
      [k, 1 - share],
      [k + 1, share],
    ];
    return both.filter(([, value]) => value !== 0);
  }
}

/** The unknowns of a matrix, cut along the first two axes of its grid. Without a grid they are one axis. */
export class Boxes {
  private readonly x: Axis;
  private readonly y: Axis;
  private readonly layers: number;

  constructor({ rows, grid = [rows] }: Csr, across: number, up: number) {
    const [nx, ny = 1, nz = 1] = grid;
    const [alongX, alongY] = cutsOf(grid, across, up);
    [this.x, this.y, this.layers] = [new Axis(nx, alongX), new Axis(ny, alongY), nz];
  }

  /** Of each closed box, with so many layers beyond its border. */
  nodes(overlap: number): Int32Array[] {
    const [{ x, y }, layers] = [this, Array.from({ length: this.layers }, (_, k) => k)];
    return y
      .spans(overlap)
      .flatMap((js) =>
        x
          .spans(overlap)
          .map((is) =>
            Int32Array.from(layers.flatMap((k) => js.flatMap((j) => is.map((i) => i + x.points * (j + y.points * k))))),
          ),
      );
  }

  ownerOf(node: number): number {
    const [i, j] = this.placeOf(node);
    return this.x.partOf[i] + this.x.parts * this.y.partOf[j];
  }

  /** A column for each corner: 1 there, 0 at the others, and bilinear in each box. */
  hats(): Task<Csr> {
    const { x, y, layers } = this;
    return buildCsr({ rows: x.points * y.points * layers, cols: x.corners * y.corners }, (row, node) => {
      const [i, j] = this.placeOf(node);
      for (const [q, alongY] of y.hatsAt(j))
        for (const [p, alongX] of x.hatsAt(i)) row.add(p + x.corners * q, alongX * alongY);
    });
  }

  private placeOf(node: number): [number, number] {
    return [node % this.x.points, Math.floor(node / this.x.points) % this.y.points];
  }
}
