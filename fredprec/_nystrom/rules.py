"""Gauss–Legendre and Clenshaw–Curtis rules, enclosed at the working precision."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import acb, arb, ctx, fmpq

from fredprec._errors import InputError
from fredprec._numbers.arithmetic import ARB, Arithmetic
from fredprec._numbers.balls import ball
from fredprec._numbers.exact import quoted
from fredprec._numbers.precision import more_precision
from fredprec._progress import track

# (node, weight) pairs.
Points = tuple[tuple[Any, Any], ...]


@dataclass(frozen=True)
class Rule:
    """A symmetric family of rules on [−1, 1] with positive weights.

    With n points it is exact for polynomials of degree below `order_per_point` × n.
    """

    name: str
    order_per_point: int
    has_end_points: bool
    _half: Callable[[int], Points]

    def order(self, points: int) -> int:
        return self.order_per_point * points

    def half(self, points: int) -> Points:
        """The nodes in [0, 1] with their weights, from 1 downward."""
        return _cached_half(self, points, ctx.prec)

    def on(self, a: Fraction, b: Fraction, points: int, arithmetic: Arithmetic = ARB) -> Points:
        """The whole rule on [a, b], in ascending order."""
        half = self.half(points)
        reference = [(-t, w) for t, w in half[: points // 2]] + list(reversed(half))
        centre, radius = ball((a + b) / 2), ball((b - a) / 2)
        convert = arithmetic.from_ball
        return tuple((convert(centre + radius * t), convert(radius * w)) for t, w in reference)


@lru_cache(maxsize=16)
def _cached_half(rule: Rule, points: int, bits: int) -> Points:
    # `bits` is part of the key so that a result never depends on what was computed before.
    return rule._half(points)


def _gauss_legendre(points: int) -> Points:
    indices = track(range((points + 1) // 2), "nodes")
    return tuple(arb.legendre_p_root(points, index, weight=True) for index in indices)


def _clenshaw_curtis(points: int) -> Points:
    if points == 1:
        return ((arb(0), arb(2)),)
    n = points - 1
    # The weights are the cosine transform of the moments ∫ T_k; see docs/proofs/quadrature.md.
    with more_precision(2 * n.bit_length() + 8):
        moments = [acb(fmpq(2, 1 - k * k) if k % 2 == 0 else 0) for k in range(n + 1)]
        transform = acb.dft(moments + moments[-2:0:-1])
        return tuple(
            (arb.cos_pi_fmpq(fmpq(j, n)), transform[j].real / (n if j else 2 * n))
            for j in range((points + 1) // 2)
        )


GAUSS_LEGENDRE = Rule("gauss-legendre", 2, False, _gauss_legendre)
CLENSHAW_CURTIS = Rule("clenshaw-curtis", 1, True, _clenshaw_curtis)
RULES = {rule.name: rule for rule in (GAUSS_LEGENDRE, CLENSHAW_CURTIS)}


def rule_named(name: str) -> Rule:
    if not isinstance(name, str) or name not in RULES:
        raise InputError(f"rule must be one of {', '.join(RULES)}, not {quoted(name)}")
    return RULES[name]
