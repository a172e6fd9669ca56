import type { Parameter } from "../../core/parameters.ts";

export const NOTAY = "Y. Notay, Flexible conjugate gradients";
export const CHEN = "J. Chen, L. C. McInnes and H. Zhang, Analysis and practical use of flexible BiCGStab";

export const inexactness = {
  kind: "number",
  symbol: "ε",
  min: 0,
  max: 1,
  slider: [1e-3, 0.9],
  logarithmic: true,
} as const satisfies Partial<Parameter>;
