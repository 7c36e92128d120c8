"""What is lost by cutting a half-line."""

from flint import arb

from fredprec._numbers.balls import unbounded


def truncation_error(height: arb, decay: arb, dropped_weight: arb) -> arb:
    """height · (dropped_weight + 1/decay).

    For a function at most height · exp(−decay · (x − T)) in norm beyond the cut T, it bounds the integral
    over (T, ∞) plus the terms of a rule at nodes beyond T, whose weights sum to `dropped_weight`.
    Proof: docs/proofs/quadrature.md#cutting-a-half-line.
    """
    return height * (dropped_weight + 1 / decay) if decay > 0 else unbounded()
