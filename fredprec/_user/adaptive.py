"""Estimate a determinant by raising the number of nodes until its values agree. Nothing is proved."""

import math
from collections.abc import Iterator
from fractions import Fraction

from flint import acb, arb

from fredprec._certify.retry import goal_bits
from fredprec._errors import NotProvedError
from fredprec._numbers.arithmetic import MPMATH, Arithmetic
from fredprec._numbers.balls import ball, magnitude_bits
from fredprec._numbers.estimate import Estimate, estimate
from fredprec._numbers.exact import Exact
from fredprec._numbers.precision import BOUND_BITS, mpmath_precision, precision
from fredprec._numbers.rounding import approx_text
from fredprec._nystrom.rules import Points, Rule
from fredprec._user.convergence import approx_error, approx_float_determinant
from fredprec._user.nystrom import Nystrom, generators_of
from fredprec._user.problem import Problem

_GUARD_BITS = 48
_FEWEST_LEVELS = 5
_TANGENT_SCALE = 10


def adaptive_estimate(
    problem: Problem, digits: int, atol: Fraction | None, rule: Rule, max_nodes: int, arithmetic: Arithmetic
) -> Estimate:
    domains = [[piece for pair in domain for piece in _pieces(*pair)] for domain in problem.domains]
    count = sum(map(len, domains))
    first_bits = bits = max(goal_bits(digits), 0 if atol is None else -magnitude_bits(atol)) + _GUARD_BITS
    values: list[acb] = []

    def allowance(value: acb) -> arb:
        return abs(value.mid()) / arb(10) ** (digits + 1) if atol is None else ball(atol)

    def value_at(points: int) -> acb:
        extra = 2 * points * count if generators_of(problem) else 0
        with (
            mpmath_precision(bits + extra if arithmetic is MPMATH else BOUND_BITS),
            problem.working(bits + extra),
        ):
            rules = [
                tuple(p for piece in domain for p in _points(rule, points, *piece)) for domain in domains
            ]
            nystrom = Nystrom(problem, [_merged(points) for points in rules])
            value = None if extra else approx_float_determinant(nystrom, values)
            if value is None:
                value = nystrom.determinant()
                if not value.is_finite():
                    _require_finite(nystrom, [x for points in nystrom.rules for x, _ in points])
                return value
            # What floats lost is not for more bits to mend.
            lossy.add(points)
            return value

    lossy: set[int] = set()
    with precision(first_bits):
        for points in _levels(max_nodes // count):
            value = value_at(points)
            while points not in lossy and bits < 4 * first_bits and not value.rad() < allowance(value):
                bits, coarser = 2 * bits, value
                value = value_at(points)
                if not value.rad() < coarser.rad() / 2**16:
                    break
            values.append(value)
            error = approx_error(values)
            # A determinant of 1 may only mean that every node has missed a narrow peak.
            seen = abs(value.mid() - 1) > error + allowance(value) or not any(problem.z)
            if len(values) >= _FEWEST_LEVELS and seen and error <= allowance(value).max(16 * value.rad()):
                break
        if not error.is_finite():
            last = ", ".join(approx_text(item.real, 6) for item in values[-3:] if item.is_finite())
            raise NotProvedError(
                f"the values do not converge with up to {points * count:,} nodes (the last are {last}): the "
                "kernel is singular, decays too slowly, or needs more nodes (--max-nodes; in Python, max_nodes=)"
            )
        mapped = " and the tangent map" * bool(problem.half_lines())
        method = f"{rule.name}{mapped}, compared up to {points * count} nodes"
        real = value.imag.is_zero() and not problem.z[1]
        return estimate(value.real, error, digits, method, None if real else value.imag)


def _levels(most: int) -> Iterator[int]:
    """Odd and even in turn: rules of one parity can all miss a jump near the centre in the same way."""
    points, level = max(2, min(8, most // 6)), 0
    while level < _FEWEST_LEVELS or points <= most:
        yield points
        following = math.ceil(1.5 * points)
        points, level = following + (following - points + 1) % 2, level + 1


def _pieces(a: Exact, b: Exact) -> list[tuple[Exact, Exact]]:
    return [(a, Fraction(0)), (Fraction(0), b)] if (a, b) == (-math.inf, math.inf) else [(a, b)]


def _points(rule: Rule, count: int, a: Exact, b: Exact) -> Points:
    """Nodes are midpoints, so that x − y is exactly 0 on the diagonal, where many kernels have a kink."""
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        points = [(x.mid(), w) for x, w in rule.on(a, b, count)]
        if rule.has_end_points:
            points[0], points[-1] = (ball(a).mid(), points[0][1]), (ball(b).mid(), points[-1][1])
        return tuple(points)
    # The paper's map of (0, 1) to (s, ∞): s + 10 tan(πξ/2). A node at infinity is dropped.
    start, side = (ball(a), 1) if isinstance(a, Fraction) else (ball(Fraction(b)), -1)
    points = []
    for xi, w in rule.on(Fraction(0), Fraction(1), count)[: count - rule.has_end_points]:
        tangent = (xi / 2).tan_pi()
        slope = _TANGENT_SCALE * arb.pi() / 2 * (1 + tangent * tangent)
        points.append(((start + side * _TANGENT_SCALE * tangent).mid(), w * slope))
    return tuple(points[::side])


def _merged(points: Points) -> Points:
    """A node that two intervals share is listed once."""
    merged: list[tuple[arb, arb]] = []
    for x, w in points:
        merged.append((x, w + merged.pop()[1]) if merged and merged[-1][0] == x else (x, w))
    return tuple(merged)


def _require_finite(nystrom: Nystrom, nodes: list[arb]) -> None:
    for x, row in zip(nodes, nystrom.matrix, strict=True):
        for y, entry in zip(nodes, row, strict=True):
            if not entry.is_finite():
                raise NotProvedError(
                    f"the kernel is not finite at the node x = {approx_text(x, 6)}, y = {approx_text(y, 6)}. "
                    "Nyström's method needs every value, on the diagonal too; if the singularity is at one "
                    "point, split the interval there and use gauss-legendre"
                )
