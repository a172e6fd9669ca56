// The kernels, in AssemblyScript. ../exports.ts declares them for TypeScript.
//
// Arrays are byte addresses, and a position within an array is a byte offset, so entry i of x lies at x + 8i. Static
// methods are templates: each call is inlined, and the branches on its constant arguments fold away.
export { scale, axpby, dot, step } from "./vectors";
export { dots, accumulate } from "./basis";
export { stencilRows } from "./stencil";
export { diagonalRows } from "./diagonals";
export { csrRows } from "./csr";
export { bandedSweep, csrSweep } from "./sweeps";
export { complexBandedSweep, complexCsrSweep } from "./complex-sweeps";
