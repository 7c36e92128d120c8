"""The error of a positive rule on an analytic integrand."""

from flint import arb

from fredprec._numbers.balls import unbounded


def analytic_error(mass: arb, rho: arb, order: int, supremum: arb) -> arb:
    """4 · mass · ρ^(−order) / (1 − 1/ρ) · supremum.

    It bounds the error of a rule with positive weights that sum to `mass` and is exact below degree
    `order`, on a function that is analytic and at most `supremum` in norm on the Bernstein ellipse E_ρ.
    Proof: docs/proofs/quadrature.md#the-error-on-an-analytic-integrand.
    """
    if not rho > 1:
        return unbounded()
    return 4 * mass * supremum / (rho**order * (1 - 1 / rho))
