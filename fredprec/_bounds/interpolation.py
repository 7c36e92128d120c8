"""The resolvent bound for any analytic kernel: Gauss–Legendre's d_Q is the determinant of an interpolant."""

from flint import arb

from fredprec._bounds.quadrature import analytic_error
from fredprec._numbers.balls import unbounded


def interpolation_defect(length: arb, rho: arb, points: int, rows: arb, columns: arb) -> arb:
    """One panel's share of the trace norm of K less its interpolant at the Gauss–Legendre nodes.

    `rows` bounds the L² norm of y ↦ sup |K(E_ρ, y)|, and `columns` the rule's norm of x ↦ sup |K(x, E_ρ)|.
    Proof: docs/proofs/user-kernels.md#the-resolvent-bound.
    """
    return analytic_error(length.sqrt(), rho, points, rows + columns)


def interpolation_bound(defect: arb, z_size: arb, resolvent: arb, determinant: arb) -> arb:
    """|d(z) − d_Q(z)| ≤ |d_Q| (exp(|z| r δ) − 1), for r = max(1, ‖(I + zA_Q)⁻¹‖₂) and the defect δ.

    Proof: docs/proofs/user-kernels.md#the-resolvent-bound.
    """
    # In Arb, an exact 0 times an infinite ball is 0.
    if not (defect.is_finite() and resolvent.is_finite()):
        return unbounded()
    return determinant * (z_size * resolvent.max(arb(1)) * defect).expm1()
