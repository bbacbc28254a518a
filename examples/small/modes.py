"""The chain of modes.c in slepc4py. It too knows nothing of densesi, and takes the same options."""
import sys

import slepc4py

slepc4py.init(sys.argv)  # -dll_append is read here, so this must come before PETSc is imported

from petsc4py import PETSc  # noqa: E402
from slepc4py import SLEPc  # noqa: E402


def chain(order: int) -> tuple[PETSc.Mat, PETSc.Mat]:
    stiffness, mass = (PETSc.Mat().createAIJ([order, order], nnz=(3, 2)) for _ in range(2))
    for i in range(*stiffness.getOwnershipRange()):
        mass[i, i] = i % 2
        for j in range(max(i - 1, 0), min(i + 2, order)):
            stiffness[i, j] = 2 if i == j else -1
    stiffness.assemble()
    mass.assemble()
    return stiffness, mass


def main() -> None:
    eps = SLEPc.EPS().create()
    eps.setOperators(*chain(41))
    eps.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    eps.setFromOptions()
    eps.solve()
    for i in range(eps.getConverged()):
        PETSc.Sys.Print(f"{eps.getEigenvalue(i).real:.8f}")


if __name__ == "__main__":
    main()
