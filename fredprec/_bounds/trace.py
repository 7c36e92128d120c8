"""What the trace t alone says about an operator with eigenvalues in [0, 1], and its count N of levels."""

from flint import arb


def trace_bracket(trace: arb) -> arb:
    """t − t²/2 ≤ 1 − det(I − A) ≤ t. Proof: docs/proofs/trace.md#the-bracket."""
    quarter = trace * trace / 4
    return trace - quarter + arb(0, quarter.abs_upper())


def many_levels_bound(trace: arb, count: int) -> arb:
    """P(N ≥ count) ≤ t^count / count!. Proof: docs/proofs/trace.md#many-levels."""
    return trace.abs_upper() ** count / arb.fac_ui(count)


def few_levels_bound(trace: arb, count: int) -> arb:
    """P(N ≤ count) ≤ 2^count · exp(−t/2). Proof: docs/proofs/trace.md#few-levels."""
    return arb(2) ** count * (-trace.lower().min(arb(10**9)) / 2).exp()
