"""Nodes and weights, in any of the three arithmetics."""

from typing import Any

from fredprec._errors import InputError
from fredprec._limits import NODES, require_memory
from fredprec._numbers.arithmetic import NUMPY, arithmetic_named
from fredprec._numbers.exact import quoted, whole
from fredprec._numbers.precision import more_precision
from fredprec._nystrom.determinant import working_bits
from fredprec._nystrom.domains import finite_intervals
from fredprec._nystrom.rules import GAUSS_LEGENDRE, rule_named


def quadrature_rule(
    interval: Any,
    *,
    nodes: int,
    rule: str = GAUSS_LEGENDRE.name,
    arithmetic: str = "arb",
    digits: int = 30,
) -> tuple[Any, Any]:
    """The nodes, in ascending order, and the weights of a rule with `nodes` nodes on each interval.

    `rule` is "gauss-legendre" (exact below degree 2·nodes) or "clenshaw-curtis" (below degree nodes).
    "arb" gives lists of balls that contain the true numbers, "mpmath" lists of `mpf`, and "numpy" arrays.

    >>> x, w = quadrature_rule((0, 6), nodes=3, rule="clenshaw-curtis", arithmetic="numpy")
    >>> x.tolist(), w.tolist()
    ([0.0, 3.0, 6.0], [1.0, 4.0, 1.0])
    """
    numbers, family, intervals = arithmetic_named(arithmetic), rule_named(rule), finite_intervals(interval)
    count, bits = whole(nodes, "nodes", 1), working_bits(digits)
    require_memory(8 * NODES.require(count * len(intervals)), bits)
    # The nodes nearest to an end at 0 cancel two bits for each doubling of their number.
    with numbers.active(bits), more_precision(2 * count.bit_length()):
        points = [point for a, b in intervals for point in family.on(a, b, count, numbers)]
    positions, weights = [x for x, _ in points], [w for _, w in points]
    if numbers is not NUMPY:
        return positions, weights
    import numpy

    arrays = numpy.array(positions), numpy.array(weights)
    if not (numpy.isfinite(arrays).all() and arrays[1].all()):
        raise InputError(f"the interval {quoted(interval)} is beyond the range of float64")
    return arrays
