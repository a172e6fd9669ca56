"""PETSc, SciPy and PyAMG for the benchmark. peers.ts sends one JSON request a line, and gets one answer a line."""

import base64
import contextlib
import io
import json
import sys
import time

try:
    import numpy as np
    import scipy
    from scipy.sparse import csr_array, diags_array, kron, kronsum, linalg
except ImportError:
    sys.exit()
try:
    from petsc4py import PETSc
except ImportError:
    PETSc = None
try:
    import pyamg
except ImportError:
    pyamg = None

MOST_DIAGONALS = 32


def petsc_matrix(A):
    indices = [each.astype(PETSc.IntType, copy=False) for each in (A.indptr, A.indices)]
    return PETSc.Mat().createAIJWithArrays(A.shape, (*indices, A.data))


def petsc_solve(A, b, solver, preconditioner, steps):
    matrix = petsc_matrix(A)
    rhs, x = PETSc.Vec().createWithArray(b), matrix.createVecRight()
    settings = {"ksp_type": solver["id"], "ksp_max_it": steps, "ksp_rtol": 0, "ksp_atol": 0, "pc_type": "none"}
    if solver["id"] == "cg":
        # CG has r·z anyway, so this is PETSc's cheapest norm.
        settings["ksp_norm_type"] = "natural"
    else:
        settings.update(ksp_gmres_restart=solver["restart"], ksp_gmres_preallocate=True)
    if preconditioner.get("id") == "ic":
        settings.update(pc_type="icc", pc_factor_shift_type="none", pc_factor_mat_ordering_type="natural")
    if preconditioner.get("id") == "chebyshev":
        # From a zero start, d + 1 steps of the Chebyshev iteration take d products and apply p of degree d.
        settings.update(
            pc_type="ksp",
            ksp_ksp_type="chebyshev",
            ksp_ksp_chebyshev_eigenvalues=",".join(map(repr, preconditioner["interval"])),
            ksp_ksp_max_it=preconditioner["degree"] + 1,
            ksp_ksp_norm_type="none",
            ksp_pc_type="none",
        )
    options = PETSc.Options()
    for name, value in settings.items():
        options.setValue(name, value)
    method = PETSc.KSP().create()
    method.setOperators(matrix)
    method.setFromOptions()

    def solve():
        method.solve(rhs, x)
        return x.getArray(readonly=True)

    solve()
    for name in settings:
        options.delValue(name)
    return solve


def bilinear(points):
    """From every second node of a square grid of odd size to all of them."""
    line = diags_array([0.5, 1, 0.5], offsets=[-1, 0, 1], shape=(points, points), format="csc")[:, 1::2]
    return kron(line, line, format="csr").sorted_indices()


def cold_multigrid(method, size, tolerance, b):
    """PCMG gets the lab's default cycle, and its transfers for free. The algebraic methods keep their own defaults."""
    if not PETSc or (method == "hypre" and not PETSc.Sys.hasExternalPackage("hypre")):
        return None
    import resource  # Windows has neither it nor PETSc.

    line = diags_array([-1.0, 2, -1], offsets=[-1, 0, 1], shape=(size, size))
    A, b = kronsum(line, line, format="csr").sorted_indices(), np.frombuffer(base64.b64decode(b)).copy()
    matrix, rhs, cg = petsc_matrix(A), PETSc.Vec().createWithArray(b), PETSc.KSP().create()
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    cg.setOperators(matrix)
    cg.pc.setType(method)
    settings = {"ksp_type": "cg", "ksp_norm_type": "unpreconditioned", "ksp_rtol": tolerance}
    if method == "mg":
        sizes = [size >> k for k in range(size.bit_length()) if (size >> k) ** 2 > 20]
        cg.pc.setMGLevels(len(sizes) + 1)
        for k, points in enumerate(sizes):
            cg.pc.setMGInterpolation(len(sizes) - k, petsc_matrix(bilinear(points)))
        # Gershgorin's discs of every level end at 2 after Jacobi, and the smoother takes the top three quarters.
        settings.update(
            pc_mg_galerkin="both",
            mg_levels_ksp_type="chebyshev",
            mg_levels_ksp_chebyshev_eigenvalues="0.5,2",
            mg_levels_ksp_max_it=2,
            mg_levels_pc_type="jacobi",
        )
    for name, value in settings.items():
        PETSc.Options().setValue(name, value)
    cg.setFromOptions()
    x = rhs.duplicate()
    start = time.perf_counter()
    cg.setUp()
    ready = time.perf_counter()
    cg.solve(rhs, x)
    return {
        "setUp": ready - start,
        "solve": time.perf_counter() - ready,
        "steps": cg.getIterationNumber(),
        "residual": np.linalg.norm(b - A @ x.getArray(readonly=True)) / np.linalg.norm(b),
        "peak": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024),
    }


def chebyshev_operator(A, degree, interval):
    """SciPy has no polynomial preconditioner. This one allocates nothing but its products."""
    centre, radius = (interval[1] + interval[0]) / 2, (interval[1] - interval[0]) / 2

    def times(v):
        gain = 2 / centre
        update = v / centre
        z = update.copy()
        for _ in range(degree):
            gain = 1 / (centre - gain * radius**2 / 4)
            defect = A @ z
            defect -= v
            defect *= gain
            update *= centre * gain - 1
            update -= defect
            z += update
        return z

    return linalg.LinearOperator(A.shape, times, dtype=A.dtype)


def scipy_solve(A, b, solver, preconditioner, steps):
    if solver["id"] == "gmres":
        restart = solver["restart"]
        return lambda: linalg.gmres(A, b, rtol=0, restart=restart, maxiter=steps // restart)[0]
    M = chebyshev_operator(A, preconditioner["degree"], preconditioner["interval"]) if preconditioner else None
    return lambda: linalg.cg(A, b, rtol=0, maxiter=steps, M=M)[0]


def system_in(request):
    def array(name, dtype=np.float64):
        return np.frombuffer(base64.b64decode(request[name]), dtype).copy()

    entries = array("entries") + 1j * array("imaginary") if "imaginary" in request else array("entries")
    b = array("b").astype(entries.dtype)
    return csr_array((entries, array("column", np.int32), array("rowStart", np.int32)), shape=(len(b), len(b))), b


def by_spilu(A, b, tolerance, most):
    """Both with their defaults, which restart after 20 steps. The copy of A by columns is not timed."""
    columns, norms = A.tocsc(), []
    start = time.perf_counter()
    M = linalg.LinearOperator(A.shape, linalg.spilu(columns).solve, dtype=A.dtype)
    x, _ = linalg.gmres(A, b, rtol=tolerance, maxiter=most, M=M, callback=norms.append, callback_type="legacy")
    return x, {"ms": 1000 * (time.perf_counter() - start), "steps": len(norms)}


def by_pyamg(A, b, tolerance, _):
    """It stops on a preconditioned residual, so it gets two tighter tolerances as well."""
    for share in (1, 1e-3, 1e-6):
        np.random.seed(1)
        start = time.perf_counter()
        x = pyamg.solve(A.copy(), b, tol=share * tolerance, verb=False)
        if np.linalg.norm(b - A @ x) <= tolerance * np.linalg.norm(b):
            break
    return x, {"ms": 1000 * (time.perf_counter() - start)}


def any_matrix(request):
    """A method that gives up, or ends without a finite x, leaves the residual of x = 0."""
    if request["method"] == "pyamg" and not pyamg:
        return None
    A, b = system_in(request)
    method = {"spilu": by_spilu, "pyamg": by_pyamg}[request["method"]]
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        try:
            x, figures = method(A, b, request["tolerance"], request["maxIterations"])
        except (RuntimeError, ValueError, ArithmeticError):
            return {"ms": 0, "residual": 1}
        residual = np.linalg.norm(b - A @ x) / np.linalg.norm(b)
    return {**figures, "residual": residual if np.isfinite(residual) else 1}


def load(request):
    """The system, and a list of each peer's name with a solve. SciPy has one for each format that suits A."""
    A, b = system_in(request)
    preconditioner = request.get("preconditioner", {})
    method = (b, request["solver"], preconditioner, request["steps"])
    solves = [("PETSc", petsc_solve(A, *method))] if PETSc else []
    if preconditioner.get("id") != "ic":
        entries = A.tocoo()
        is_banded = len(np.unique(entries.col - entries.row)) <= MOST_DIAGONALS
        solves += [("SciPy", scipy_solve(stored, *method)) for stored in ([A, A.todia()] if is_banded else [A])]
    return A, b, solves


def fastest(A, b, solves, repeats):
    samples = {}
    for name, solve in solves:
        for _ in range(repeats):
            start = time.perf_counter()
            x = solve()
            ms = 1000 * (time.perf_counter() - start)
            if name not in samples or ms < samples[name]["ms"]:
                samples[name] = {"ms": ms, "residual": np.linalg.norm(b - A @ x) / np.linalg.norm(b)}
    return samples


def main():
    versions = {"PETSc": "%d.%d.%d" % PETSc.Sys.getVersion()} if PETSc else {}
    if pyamg:
        versions["PyAMG"] = pyamg.__version__
    print(json.dumps({**versions, "SciPy": scipy.__version__}), flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        if "multigrid" in request:
            print(json.dumps(cold_multigrid(**request["multigrid"])), flush=True)
            continue
        if "anyMatrix" in request:
            print(json.dumps(any_matrix(request["anyMatrix"])), flush=True)
            continue
        if "load" in request:
            loaded = load(request["load"])
        print(json.dumps(fastest(*loaded, request.get("repeats", 0))), flush=True)


if __name__ == "__main__":
    main()
