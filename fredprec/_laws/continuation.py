"""Bounds on the laws' cdfs at complex arguments, which their moments' quadrature needs."""

from flint import acb, arb

from fredprec._numbers.precision import more_precision


def soft_edge_bound(beta: int, k: int, left: arb, height: arb) -> arb:
    """|P(N(s) < k)| for Re s ≥ left and |Im s| ≤ height. Proof: docs/proofs/moments.md#the-soft-edge."""
    u, v = left.lower(), height.upper()
    with more_precision(64):
        ai, slope, _, _ = acb(u, v).airy()
        diagonal = (ai * slope.conjugate()).imag / v
        hilbert_schmidt = (abs(slope) ** 2 - u * abs(ai) ** 2 - diagonal) / (2 * v * v)
    if beta == 2:
        exponent = hilbert_schmidt
    else:
        oscillating = (diagonal * -u).abs_upper().sqrt() if u < 0 else arb(0)
        decaying = (arb(1) / 3 + v * v / 4 - u.max(arb(0))).exp() / (2 * arb.const_sqrt_pi())
        exponent = (hilbert_schmidt + oscillating + decaying) / 2
    return arb(4) ** k * (5 * exponent / 4).exp()


def spacing_bound(stretch: int, k: int, reach: arb, height: arb) -> arb:
    """The spacing cdf for |Re s| ≤ reach and |Im s| ≤ height; the sine kernel's interval is `stretch` · s.

    Proof: docs/proofs/moments.md#the-bulk.
    """
    margin = arb(1) / 8
    u, v = stretch * (reach + margin), stretch * (height + margin)
    trace_norm = (u * u + v * v).sqrt() * (arb.pi() * v).sinh() / (arb.pi() * v)
    return 1 + (k + 1) ** 3 * arb(4) ** k * (5 * trace_norm / 4).exp() / margin
