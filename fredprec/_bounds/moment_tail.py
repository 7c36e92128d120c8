"""The share of a moment that lies beyond the range of integration."""

from flint import arb


def moment_tail(distance: arb, at_end: arb, height: arb, rate: arb, order: int) -> arb:
    """A bound on ∫ n yⁿ⁻¹ T(y) dy over y ≥ `distance` ≥ 0, with n = `order`.

    It needs T(y) ≤ `at_end` and T(y) ≤ height · exp(−rate · y) there.
    Proof: docs/proofs/moments.md#beyond-the-range.
    """
    level = at_end.abs_upper()
    plateau = ((height / level).log() / rate).max(distance)
    return level * (plateau + order / rate) ** order
