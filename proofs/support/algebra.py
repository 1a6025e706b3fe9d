"""SymPy as a prover of identities."""

import sympy

from proofs.support.logic import require


def generic(name, height, width=1):
    """A matrix of distinct symbols."""
    return sympy.Matrix(height, width, lambda i, j: sympy.Symbol(f"{name}{i}_{j}", real=True))


def require_identity(left, right):
    """Two matrices of polynomials, or of sums of square roots, expand to the same terms."""
    difference = (left - right).expand()
    require(all(entry == 0 for entry in difference), f"the sides differ by {difference}")


def cleared_inverse(matrix):
    """The adjugate and the determinant: the inverse with its denominator cleared."""
    return matrix.adjugate(method="laplace"), matrix.det(method="laplace")
