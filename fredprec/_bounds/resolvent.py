"""The resolvent bounds: relative errors of the Nyström value, for semidefinite kernels.

Throughout, M = I − G is positive and `defect` bounds ‖M^(−½)(G − G_Q)M^(−½)‖₁.
"""

from flint import arb, ctx

from fredprec._numbers.balls import unbounded
from fredprec._numbers.series import Series, series


def relative_error(defect: arb) -> Series:
    """exp((1 + t)ε′) − 1 with ε′ = ε/(1 − ε).

    Multiplied by P_Q(t) = det(I − (1 − t)A_Q), it bounds P − P_Q coefficient by coefficient.
    Proof: docs/proofs/resolvent.md#the-determinant.
    """
    reversed_defect = defect / (1 - defect) if defect < 1 else unbounded()
    later = [reversed_defect.exp() * reversed_defect**j / arb.fac_ui(j) for j in range(1, ctx.cap)]
    return series(reversed_defect.expm1(), *later)


def form_error(defect: arb, norm: arb, vector_error: arb) -> Series:
    """Multiplied by P_Q(t), a bound on the error of P(t)⟨u, M(t)⁻¹a⟩, coefficient by coefficient.

    In the norm ‖M_Q^(−½)·‖, u is a unit vector and the vector that replaces a has this `norm`. The two
    differ by `vector_error` in the norm ‖M^(−½)·‖. Proof: docs/proofs/resolvent.md#bilinear-forms.
    """
    shift = vector_error / (1 - defect).sqrt()
    return relative_error(defect) * (norm + shift) + shift
