"""What cutting a half-line changes, relatively, from the Hilbert–Schmidt norm of the part cut off."""

from flint import arb

from fredprec._numbers.balls import unbounded


def relative_cut_bound(trace: arb, squared_norm: arb, z_size: arb, resolvent: arb) -> arb:
    """exp(|z|t + h²) − 1 with h = |z| r ‖T‖_HS < 1, for the part T of the kernel that is cut off.

    t bounds ∫ |T(x, x)|, and r ≥ 1 the norm of the resolvent of the part kept.
    Proof: docs/proofs/user-kernels.md#a-relative-bound-on-the-cut.
    """
    second_order = z_size * z_size * resolvent * resolvent * squared_norm
    return (z_size * trace + second_order).expm1() if second_order < 1 else unbounded()
