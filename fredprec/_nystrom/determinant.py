"""The public Nyström core: d_Q(z) for any callable kernel, in any of the three arithmetics."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from fredprec._errors import InputError
from fredprec._limits import DIGITS, NODES, require_memory
from fredprec._numbers.arithmetic import Arithmetic, arithmetic_named
from fredprec._numbers.exact import exact_complex, finite, quoted, whole
from fredprec._numbers.precision import bits_for
from fredprec._nystrom.dense import Kernel, dense_determinant, nystrom_matrix, require_dense
from fredprec._nystrom.elimination import Row, eliminate
from fredprec._nystrom.rules import GAUSS_LEGENDRE, Points, Rule, rule_named

Interval = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class IntegrableKernel:
    """The kernel (f(x)h(y) − h(x)f(y))/(x − y), whose value at x = y is `diagonal(x)` = f′h − h′f."""

    f: Callable[[Any], Any]
    h: Callable[[Any], Any]
    diagonal: Callable[[Any], Any]


def nystrom_det(
    kernel: Kernel | IntegrableKernel,
    interval: Any,
    *,
    nodes: int,
    z: Any = 1,
    arithmetic: str = "arb",
    digits: int = 30,
    rule: str = GAUSS_LEGENDRE.name,
) -> Any:
    """The Nyström value d_Q(z) of det(I + zK), with `nodes` nodes on each interval.

    `interval` is (a, b) or a list of such pairs. `arithmetic` is "arb", "mpmath" or "numpy"; the kernel is
    called with that kind of number and the result is of that kind. `digits` is the working precision, which
    "numpy" ignores. An Arb result encloses d_Q(z), not d(z): the quadrature error is not in it.

    >>> import numpy
    >>> sine = lambda x, y: numpy.sinc(x - y)
    >>> print(f"{nystrom_det(sine, (0, '0.1'), nodes=5, z=-1, arithmetic='numpy'):.14f}")
    0.90002727179826
    """
    numbers, family, intervals = arithmetic_named(arithmetic), rule_named(rule), finite_intervals(interval)
    count, parts = whole(nodes, "nodes", 1), exact_complex(z)
    if not (isinstance(kernel, IntegrableKernel) or callable(kernel)):
        raise InputError(f"the kernel must be a function of x and y, not {quoted(kernel)}")
    bits = working_bits(digits)
    with numbers.active(bits):
        if isinstance(kernel, IntegrableKernel):
            _require_distinct_nodes(family, intervals)
            require_memory(12 * NODES.require(count * len(intervals)), bits)
        else:
            require_dense(count * len(intervals))
        points = tuple(point for a, b in intervals for point in family.on(a, b, count, numbers))
        if isinstance(kernel, IntegrableKernel):
            return integrable_determinant(kernel, points, numbers.number(*parts), numbers)
        return dense_determinant(
            nystrom_matrix([[kernel]], [points], numbers), numbers.number(*parts), numbers
        )


def working_bits(digits: Any) -> int:
    guard_bits = 16
    return bits_for(DIGITS.require(whole(digits, "digits", 1))) + guard_bits


def integrable_determinant(kernel: IntegrableKernel, points: Points, z: Any, arithmetic: Arithmetic) -> Any:
    """d_Q(z) in O(m²). The nodes must be distinct."""
    rows = []
    for x, w in points:
        root = arithmetic.sqrt(w)
        rows.append(Row(x, root * kernel.f(x), root * kernel.h(x), w * kernel.diagonal(x)))
    return eliminate(rows, z, arithmetic.size).determinant


def finite_intervals(interval: Any) -> list[Interval]:
    """(a, b), or a list of such pairs that do not overlap, as sorted exact intervals."""
    problem = InputError(f"an interval is a pair (a, b), or a list of pairs, not {quoted(interval)}")
    try:
        items = [] if isinstance(interval, str) else list(interval)
        nested = any(hasattr(item, "__len__") and not isinstance(item, str) for item in items)
        pairs = [tuple(item) for item in items] if nested else [tuple(items)]
    except TypeError:
        raise problem from None
    if any(len(pair) != 2 for pair in pairs):
        raise problem
    intervals = sorted((finite(a, "an interval's end"), finite(b, "an interval's end")) for a, b in pairs)
    if any(a >= b for a, b in intervals):
        raise InputError(f"an interval (a, b) needs a < b: {quoted(interval)}")
    if any(first[1] > second[0] for first, second in pairwise(intervals)):
        raise InputError(f"the intervals overlap: {quoted(interval)}")
    return intervals


def _require_distinct_nodes(rule: Rule, intervals: list[Interval]) -> None:
    if rule.has_end_points and any(first[1] == second[0] for first, second in pairwise(intervals)):
        raise InputError(f"{rule.name} repeats a node where two intervals touch; join them into one")
