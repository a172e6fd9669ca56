// The kernels, in AssemblyScript. ../exports.ts declares them for TypeScript.
//
// Arrays are byte addresses, and a position within an array is a byte offset, so entry i of x lies at x + 8i. Static
// methods are templates: each call is inlined, and the branches on its constant arguments fold away. Choose between
// calls of one template by separate `if`s: the optimiser merges the arms of one `if` or `switch` into a slow general loop.
export { scale, axpby, dot, step } from "./vectors";
export { dots, accumulate } from "./basis";
export { stencilProduct, stencilRecur } from "./stencil";
export { boxProduct, boxRecur } from "./box";
export { diagonalProduct, diagonalRecur } from "./diagonals";
export { csrProduct, csrRecur } from "./csr";
export { bandedSweep, csrSweep } from "./sweeps";
export { complexBandedSweep, complexCsrSweep } from "./complex-sweeps";
export { interlace, csrInterlaced } from "./interlaced";
export { csrAlongAxis } from "./axis";
export { toPositions, startTransposed, fillTransposed } from "./rows";
export { tripleProduct } from "./galerkin";
export { findStrong } from "./strength";
export { weighNodes, chooseCoarse, joinFinePairs, numberCoarse } from "./splitting";
export { countWeights, fillWeights } from "./interpolation";
