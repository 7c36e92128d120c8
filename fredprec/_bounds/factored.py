"""The resolvent bound without definiteness, for a kernel or system K(x, y) = ⟨ψ(x), φ(y)⟩."""

from collections.abc import Sequence

from flint import arb, arb_mat


def resolvent_norm(inverse: arb_mat, row_norms: Sequence[arb], column_norms: Sequence[arb]) -> arb:
    """r = 1 + Σ columnₚ |inverseₚᵩ| rowᵩ, which is at least ‖(I − G_Q)⁻¹‖.

    `inverse` encloses (I − A_Q)⁻¹, and the norms are at least √w ‖ψ‖ and √w ‖φ‖ at the nodes.
    Proof: docs/proofs/airy-processes.md#the-resolvent-bound.
    """
    size = inverse.nrows()
    moduli = arb_mat(size, size, [entry.abs_upper() for entry in inverse.entries()])
    return 1 + (arb_mat(1, size, column_norms) * moduli * arb_mat(size, 1, row_norms))[0, 0]


def factored_relative_error(defect: arb, resolvent: arb) -> arb:
    """|d/d_Q − 1| ≤ exp(rε) − 1, for the defect ε of g² = ‖ψ‖‖φ‖.

    Proof: docs/proofs/airy-processes.md#the-resolvent-bound.
    """
    return (resolvent * defect).abs_upper().expm1()
