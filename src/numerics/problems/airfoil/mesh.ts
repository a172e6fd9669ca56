import { exp } from "../../elementary/powers.ts";
import { cos, sin } from "../../elementary/trigonometry.ts";
import type { Task } from "../../task.ts";

/** Rings of cells. Node and cell (i, j) have the number i + j · around, and i runs clockwise from the trailing edge. */
export interface Mesh {
  readonly around: number;
  readonly rings: number;
  /** Of the nodes. The first ring of them is the airfoil. */
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Half the thickness of NACA 0012, with a closed trailing edge. */
function thickness(xi: number): number {
  return 0.6 * (0.2969 * Math.sqrt(xi) + xi * (-0.126 + xi * (-0.3516 + xi * (0.2843 - 0.1036 * xi))));
}

/** The rings turn from the airfoil into ellipses, and the last is nearly a circle with a radius of 20 chords. */
export function* meshOf(rings: number): Task<Mesh> {
  const around = 4 * rings;
  const [x, y] = [0, 1].map(() => new Float64Array(around * (rings + 1)));
  for (let j = 0; j <= rings; j++) {
    const grown = exp(2.15 * (j / rings + (j / rings) ** 2));
    const [cosh, sinh] = [(grown + 1 / grown) / 2, (grown - 1 / grown) / 2];
    for (let i = 0; i < around; i++) {
      const theta = (-2 * Math.PI * i) / around;
      const [c, s] = [cos(theta), sin(theta)];
      x[i + j * around] = 0.5 + (0.5 * cosh + 0.06 * sinh) * c;
      y[i + j * around] = 0.56 * sinh * s + (Math.sign(s) * thickness((1 + c) / 2)) / grown;
    }
    yield;
  }
  return { around, rings, x, y };
}

/** The next node or cell of the same ring. */
export function nextOf(around: number, k: number): number {
  return (k + 1) % around === 0 ? k + 1 - around : k + 1;
}

/** The middle of the edge from a node to the next of its ring. */
export function edgeMiddle({ around, x, y }: Mesh, node: number): [x: number, y: number] {
  const next = nextOf(around, node);
  return [(x[node] + x[next]) / 2, (y[node] + y[next]) / 2];
}

export function centreOf(mesh: Mesh, cell: number): [x: number, y: number] {
  const [inner, outer] = [edgeMiddle(mesh, cell), edgeMiddle(mesh, cell + mesh.around)];
  return [(inner[0] + outer[0]) / 2, (inner[1] + outer[1]) / 2];
}

/** What lies behind a face, if no cell does. */
export const WALL = -1;
export const FAR_FIELD = -2;

export interface Faces {
  /** Two numbers for each: its cell, and what lies behind it. The first `around` faces are the wall's. */
  readonly sides: Int32Array;
  /** Three for each: the unit normal out of its cell, and its length. */
  readonly shapes: Float64Array;
}

export function* facesOf({ around, rings, x, y }: Mesh): Task<Faces> {
  const cells = around * rings;
  const [sides, shapes] = [new Int32Array(2 * (2 * cells + around)), new Float64Array(3 * (2 * cells + around))];
  let face = 0;
  /** The cell lies to the left of the way from one node to the other. */
  function add(cell: number, behind: number, from: number, to: number): void {
    const [dx, dy] = [x[to] - x[from], y[to] - y[from]];
    const length = Math.sqrt(dx * dx + dy * dy);
    sides.set([cell, behind], 2 * face);
    shapes.set([dy / length, -dx / length, length], 3 * face++);
  }
  for (let cell = 0; cell < around; cell++) add(cell, WALL, cell, nextOf(around, cell));
  for (let cell = 0; cell < cells; cell++) {
    const next = nextOf(around, cell);
    add(cell, next, next, next + around);
    add(cell, cell + around < cells ? cell + around : FAR_FIELD, next + around, cell + around);
    if (next < cell) yield;
  }
  return { sides, shapes };
}
