// Incomplete factors in the SciPy script and in the PETSc script.
import type { Arrangement, PortableFactors } from "./portable-factors.ts";
import { indented, wrapped } from "./text.ts";

export const SPILU = `def ilut(A, drop, pivot=0, shift=0, relative_shift=0, order="NATURAL", rows=slice(None), columns=slice(None), r=1, c=1):
    """v -> M^-1 v by SuperLU, or why it gave up. It works by columns and the lab by rows, so it gets the transpose."""
    n = A.shape[0]
    scale = lambda by: sparse.diags_array(by * np.ones(n))
    B = scale(r) @ (A + shift * sparse.eye_array(n))[rows][:, columns] @ scale(c)
    C = B + scale(relative_shift * B.diagonal())
    try:  # Its default rule would also limit the fill.
        factors = sparse.linalg.spilu(C.T.tocsc(), drop, drop_rule="basic", permc_spec=order, diag_pivot_thresh=pivot)
    except RuntimeError as error:
        return f"SuperLU made no factors ({str(error).strip()})"

    def apply(v):
        z = np.empty_like(v)
        z[columns] = c * factors.solve(r * v[rows], "T")
        return z

    return apply`;

const WITH_DIAGONAL = `def with_diagonal(A, shift=0, relative_shift=0):
    """A copy of A with a shifted diagonal, all of which is stored."""
    B, diagonal = A.copy(), A.getDiagonal()
    diagonal.array[:] = (diagonal.array + shift) * (1 + relative_shift)
    B.setOption(B.Option.NEW_NONZERO_ALLOCATION_ERR, False)
    B.setDiagonal(diagonal)
    return B`;

const INCOMPLETE = `def incomplete(kind, levels, order="natural"):
    """The options for incomplete factors. PETSc's are sequential, so several ranks each factor their own block."""
    options = dict(pc_type=kind, pc_factor_levels=levels, pc_factor_mat_ordering_type=order)
    options |= dict(pc_factor_shift_type="none", pc_factor_zeropivot=0)
    if PETSc.COMM_WORLD.size == 1:
        return options
    return dict(pc_type="bjacobi") | {f"sub_{name}": value for name, value in options.items()}`;

const WHOLE = `def whole_factors(A, kind, levels, shift=0, relative_shift=0, rows=slice(None), columns=slice(None)):
    """v -> M^-1 v for the lab's very factors. Every rank has all of them, which does not scale."""
    (lo, hi), n, alone = A.getOwnershipRange(), A.getSize()[0], PETSc.COMM_SELF
    rows, columns = (np.arange(n, dtype=PETSc.IntType)[each] for each in (rows, columns))
    B = (with_diagonal(A, shift) if shift else A).getRedundantMatrix(PETSc.COMM_WORLD.size, alone)
    B = B.permute(*(PETSc.IS().createGeneral(each, alone) for each in (rows, columns)))
    pc, part = PETSc.PC().create(alone), A.createVecRight()
    pc.setOperators(with_diagonal(B, 0, relative_shift))
    pc.setType(kind)
    pc.setFactorLevels(levels)
    pc.setFactorShift(PETSc.Mat.FactorShiftType.NONE)
    pc.setFactorPivot(0)
    (gather, x), y = PETSc.Scatter.toAll(part), B.createVecRight()

    def apply(v):
        part.array[:] = v
        gather.scatter(part, x)
        x.array[:] = x.array[rows]
        pc.apply(x, y)
        z = np.empty_like(y.array)
        z[columns] = y.array
        return z[lo:hi]

    return apply`;

/** The name under which the arrangement of the k-th run stands at the end of the script. */
const nameOf = (k: number): string => `ARRANGED_${k + 1}`;

export function arrangementData({ rows, columns, scales }: Arrangement, k: number): string {
  const lists = { rows, columns, ...(scales && { r: scales[0], c: scales[1] }) };
  const written = Object.entries(lists).map(([name, numbers]) => {
    const perLine = numbers instanceof Int32Array ? 15 : 5;
    return `${name}=np.array([${indented(wrapped(Array.from(numbers, String), perLine), 8)}])`;
  });
  const remark = "# The lab's balance and order. They are for this matrix alone.";
  return `${nameOf(k)} = dict(  ${remark}${indented(written, 4)})`;
}

function shiftsOf({ shift, relativeShift }: PortableFactors): (string | false)[] {
  return [shift > 0 && `shift=${shift}`, relativeShift > 0 && `relative_shift=${relativeShift}`];
}

const call = (name: string, ...rest: (string | false | undefined)[]): string =>
  `${name}(${rest.filter(Boolean).join(", ")})`;

/** The expression for v ↦ M⁻¹v in the k-th run. */
export function inScipy(factors: PortableFactors, k: number): string {
  const { dropTolerance, pivot, order, arrangement } = factors;
  const own = [pivot > 0 && `pivot=${pivot}`, ...shiftsOf(factors), order && `order="${order}"`];
  return call("ilut", "A.astype(b.dtype)", `${dropTolerance}`, ...own, arrangement && `**${nameOf(k)}`);
}

/** PETSc's Cholesky takes a complex matrix for symmetric. On a Hermitian one, its LU is what the lab's Cholesky is. */
const kindOf = ({ id, isComplex, level }: PortableFactors): string =>
  `"${id === "ic" && !isComplex ? "icc" : "ilu"}", ${level}`;

export function wholeInPetsc(factors: PortableFactors, k: number): string {
  return call("whole_factors", "A", kindOf(factors), ...shiftsOf(factors), factors.arrangement && `**${nameOf(k)}`);
}

const needsCopy = ({ shift, relativeShift }: PortableFactors): boolean => shift > 0 || relativeShift > 0;

/** The entries of a run's settings that make PETSc's own preconditioner. */
export function petscSettings(factors: PortableFactors): string {
  const options = `**${call("incomplete", kindOf(factors), factors.order && `"${factors.order}"`)}`;
  return needsCopy(factors) ? `pmat=${call("with_diagonal", "A", ...shiftsOf(factors))}, ${options}` : options;
}

export const hasPmat = (own: readonly PortableFactors[]): boolean => own.some(needsCopy);

/** The definitions for factors that are PETSc's `own` preconditioner, and for those in a shell. */
export function petscDefinitions(
  own: readonly PortableFactors[],
  whole: readonly PortableFactors[],
): (string | false)[] {
  return [(whole.length > 0 || hasPmat(own)) && WITH_DIAGONAL, own.length > 0 && INCOMPLETE, whole.length > 0 && WHOLE];
}
