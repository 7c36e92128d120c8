"""The public Nyström core: d_Q(z) for any callable kernel, in any of the three arithmetics."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from fredprec._errors import InputError
from fredprec._limits import DIGITS, NODES, require_memory
from fredprec._numbers.arithmetic import Arithmetic, arithmetic_named
from fredprec._numbers.exact import exact_complex, quoted, whole
from fredprec._numbers.precision import bits_for
from fredprec._nystrom.dense import Kernel, dense_determinant, nystrom_matrix, require_dense
from fredprec._nystrom.domains import Interval, finite_intervals, system_of
from fredprec._nystrom.elimination import Row, eliminate
from fredprec._nystrom.rules import GAUSS_LEGENDRE, Points, Rule, rule_named


@dataclass(frozen=True)
class IntegrableKernel:
    """The kernel (f(x)h(y) − h(x)f(y))/(x − y), whose value at x = y is `diagonal(x)` = f′h − h′f.

    `nystrom_det` needs all three as functions. `det` works out the diagonal itself, and also takes f and h
    as expressions in x.
    """

    f: Any
    h: Any
    diagonal: Any = None


def nystrom_det(
    kernel: Kernel | IntegrableKernel | Sequence[Sequence[Kernel]],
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

    A system is an N × N list of kernels, with a list of N domains; K[p][q] has x in domain p, y in domain q.

    >>> one = lambda x, y: 1
    >>> print(f"{nystrom_det([[one, one], [one, one]], [(0, 1), (0, 2)], nodes=2, arithmetic='numpy'):.9f}")
    4.000000000
    """
    numbers, family = arithmetic_named(arithmetic), rule_named(rule)
    kernels, given_domains = system_of(kernel, interval)
    domains = [finite_intervals(domain) for domain in given_domains]
    count, parts = whole(nodes, "nodes", 1), exact_complex(z)
    for row in kernels:
        for entry in row:
            _require_functions(entry, alone=len(kernels) == 1)
    first, total, bits = kernels[0][0], count * sum(map(len, domains)), working_bits(digits)
    with numbers.active(bits):
        if isinstance(first, IntegrableKernel):
            require_distinct_nodes(family, domains[0])
            require_memory(12 * NODES.require(total), bits)
        else:
            require_dense(total)
        rules = [
            tuple(point for a, b in domain for point in family.on(a, b, count, numbers)) for domain in domains
        ]
        if isinstance(first, IntegrableKernel):
            return integrable_determinant(first, rules[0], numbers.number(*parts), numbers)
        return dense_determinant(nystrom_matrix(kernels, rules, numbers), numbers.number(*parts), numbers)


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


def _require_functions(kernel: Any, alone: bool) -> None:
    if not isinstance(kernel, IntegrableKernel):
        if not callable(kernel):
            raise InputError(f"the kernel must be a function of x and y, not {quoted(kernel)}")
    elif not alone:
        raise InputError("a system's kernels must be functions of x and y, not given by f and h")
    elif not all(map(callable, (kernel.f, kernel.h, kernel.diagonal))):
        raise InputError("nystrom_det needs f, h and diagonal as functions of x")


def require_distinct_nodes(rule: Rule, intervals: list[Interval]) -> None:
    if rule.has_end_points and any(first[1] == second[0] for first, second in pairwise(intervals)):
        raise InputError(f"{rule.name} repeats a node where two intervals touch; join them into one")
