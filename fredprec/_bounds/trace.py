"""What the trace t alone says about an operator with eigenvalues in [0, 1], and its count N of levels."""

from flint import arb

from fredprec._numbers.balls import up_to


def trace_bracket(trace: arb) -> arb:
    """t − t²/2 ≤ 1 − det(I − A) ≤ t. Proof: docs/proofs/trace.md#the-bracket."""
    quarter = trace * trace / 4
    return trace - quarter + arb(0, quarter.abs_upper())


def density_bracket(trace: arb, diagonal: arb) -> arb:
    """K(s, s)(1 − t) ≤ d/ds det(I − A) ≤ K(s, s) on (s, ∞). Proof: docs/proofs/trace.md#the-density."""
    return diagonal * (1 - up_to(trace))


def many_levels_bound(trace: arb, count: int) -> arb:
    """P(N ≥ count) ≤ t^count / count!. Proof: docs/proofs/trace.md#many-levels."""
    return trace.abs_upper() ** count / arb.fac_ui(count)


def few_levels_bound(trace: arb, count: int) -> arb:
    """P(N ≤ count) ≤ 2^count · exp(−t/2). Proof: docs/proofs/trace.md#few-levels."""
    return arb(2) ** count * (-trace.lower().min(arb(10**9)) / 2).exp()
