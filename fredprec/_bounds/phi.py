"""The paper's function Φ(x) = Σ n^((n+2)/2) xⁿ / n!, for x ≥ 0."""

from flint import arb, ctx

from fredprec._numbers.balls import up_to


def phi_series(x: arb, terms: int | None = None) -> arb:
    """Φ(x) from its first terms and a geometric bound on the rest.

    By default it sums until the rest is below the working precision, which takes over e·x² terms.
    Proof: docs/proofs/phi.md#the-series.
    """
    total, power, n = arb(0), x, 1
    while True:
        term = power * arb(n).sqrt() ** (n + 2)
        rest = phi_series_rest(x, n, term)
        if n - 1 == terms or (terms is None and rest.is_finite() and rest <= total * arb((1, -ctx.prec))):
            return total + up_to(rest)
        total, n = total + term, n + 1
        power *= x / n


def phi_series_rest(x: arb, n: int, term: arb) -> arb:
    """A bound on the terms from the n-th on, given the n-th. Proof: docs/proofs/phi.md#the-series."""
    ratio = x * (arb.const_e() * (n + 1)).sqrt() / n
    return term / (1 - ratio) if ratio < 1 else arb.pos_inf()


def phi_upper(x: arb) -> arb:
    """x Ψ(x√(2e)), which exceeds Φ(x) by at most 7.6%. Proof: docs/proofs/phi.md#the-bracket."""
    half = x * (arb.const_e() / 2).sqrt()
    return x * (1 + arb.const_sqrt_pi() * half * (half * half).exp() * (1 + half.erf()))


def phi_bracket(x: arb) -> arb:
    """The ball from √(e/π) x Ψ(x√(2e)) to x Ψ(x√(2e)). Proof: docs/proofs/phi.md#the-bracket."""
    upper = phi_upper(x)
    return upper.union(upper * (arb.const_e() / arb.pi()).sqrt())
