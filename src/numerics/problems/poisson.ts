import { defineProblem } from "../core/problem-descriptor.ts";
import { laplacian, separableProblem } from "../toolkit/grids/separable.ts";
import { gridParameter } from "../toolkit/parameters.ts";

export const poisson = defineProblem({
  id: "poisson",
  name: "Poisson",
  family: "Model problems",
  summary: "Symmetric positive definite: the model problem for CG.",
  equation: "−Δu = f",
  parameters: { grid: gridParameter([40, 30]) },
  opening: {
    suits: "definite",
    runs: [
      { solver: { id: "cg" } },
      { solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 4, interval: [0.2, 7.984] } },
      { solver: { id: "cg" }, preconditioner: { id: "least-squares", degree: 4, interval: [0, 8] } },
    ],
  },
  about: {
    idea: "Second differences on a uniform grid with zero boundary values, multiplied by h². The eigenvectors are products of sines. Smooth ones have the small eigenvalues, and those are what makes the problem hard.",
    formulas: [
      String.raw`4u_{ij} - u_{i-1,j} - u_{i+1,j} - u_{i,j-1} - u_{i,j+1} = h^2 f_{ij}`,
      String.raw`\lambda_{pq} = 4 - 2\cos\frac{p\pi}{m_1+1} - 2\cos\frac{q\pi}{m_2+1}`,
    ],
    fails: "The condition number grows like 1/h², so halving h doubles the steps that CG needs.",
    cost: "3, 5 or 7 entries a row in one, two or three dimensions.",
    sources: ["Y. Saad, Practical use of polynomial preconditionings for the conjugate gradient method"],
  },

  *create({ grid }) {
    return { ...(yield* separableProblem(laplacian(grid))), uniformMedium: { wallGap: 1 } };
  },
});
