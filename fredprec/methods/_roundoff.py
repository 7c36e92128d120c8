"""How much of a float64 Nyström determinant is rounding error: the paper's Section 4."""

import math
from itertools import pairwise
from typing import Any

from flint import arb

from fredprec._errors import InputError, LimitError
from fredprec._numbers.arithmetic import NUMPY
from fredprec._numbers.estimate import Estimate, estimate
from fredprec._numbers.exact import exact_complex, quoted, whole
from fredprec._nystrom.dense import Kernel, dense_determinant, nystrom_matrix, require_dense
from fredprec._nystrom.domains import Interval, finite_intervals
from fredprec._nystrom.rules import GAUSS_LEGENDRE, Points, Rule, rule_named

_DOUBLE_BITS = 53
_DOUBLE_DIGITS = 15


def roundoff_estimate(
    kernel: Kernel, interval: Any, *, nodes: int, z: Any = 1, rule: str = GAUSS_LEGENDRE.name
) -> Estimate:
    """The Nyström value d_Q(z) in float64, with an estimate of its rounding error.

    The error covers the rounding of the nodes, and leaves out the quadrature error. It takes the kernel's
    values to be right to the last place or so. For det(I − A) with 0 ≤ A ≤ I, and a small value, it is the
    paper's √m ‖A‖₂ 2⁻⁵³.

    >>> import numpy
    >>> r = roundoff_estimate(lambda x, y: numpy.sinc(x - y), (0, 4), nodes=30, z=-1)
    >>> r.text, f"{float(r.error):.1e}"
    ('1.09080e-9', '1.1e-15')
    """
    import numpy

    family, intervals, count = rule_named(rule), finite_intervals(interval), whole(nodes, "nodes", 1)
    if not callable(kernel):
        raise InputError(f"the kernel must be a function of x and y, not {quoted(kernel)}")
    with NUMPY.active(_DOUBLE_BITS), numpy.errstate(all="ignore"):
        require_dense(count * len(intervals))
        factor = NUMPY.number(*exact_complex(z))
        pairs = [pair for part in intervals for pair in _nodes_and_neighbours(family, part, count)]
        points, neighbours = zip(*pairs, strict=True)
        matrix = _double_matrix(kernel, points)
        scaled = factor * numpy.array(matrix)
        if not numpy.isfinite(scaled).all():
            raise InputError("z times the kernel must be finite in float64 at every node")
        value = dense_determinant(matrix, factor, NUMPY)
        moved = factor * numpy.array(_double_matrix(kernel, neighbours)) - scaled
        error = _approx_roundoff(scaled, numpy.where(numpy.isfinite(moved), moved, 0), abs(value))
        if not math.isfinite(error):
            raise LimitError("the determinant is beyond the range of float64")
        imaginary = arb(float(value.imag)) if numpy.iscomplexobj(value) else None
        method = "float64 Nyström value; rounding error only"
        return estimate(arb(float(value.real)), arb(error), _DOUBLE_DIGITS, method, imaginary)


def _nodes_and_neighbours(rule: Rule, interval: Interval, count: int) -> list[Points]:
    """Each point in float64, and the same with the next double for its node, if that was rounded."""
    import numpy

    points = rule.on(*interval, count, NUMPY)
    if not all(first[0] < second[0] for first, second in pairwise(points)):
        raise InputError("float64 cannot tell the nodes apart; shift the interval toward 0, or rescale it")
    pairs: list[Points] = []
    for index, ((x, w), (true, _)) in enumerate(zip(points, rule.on(*interval, count), strict=True)):
        # Up and down in turn, since a common shift would not change K(x − y); and inward at the ends.
        toward = -math.inf if index % 2 or index == count - 1 else math.inf
        pairs.append(((x, w), (x if true.contains(float(x)) else numpy.nextafter(x, toward), w)))
    return pairs


def _double_matrix(kernel: Kernel, points: Points) -> Any:
    import numpy

    def checked(x: Any, y: Any) -> Any:
        value = kernel(x, y)
        if isinstance(value, float | complex | int):
            return value
        if numpy.ndim(value) == 0 and numpy.asarray(value).dtype in (float, complex, int, bool):
            return value
        raise InputError(f"the kernel must return a float64 or a complex128, not {quoted(value)}")

    return nystrom_matrix([[checked]], [points], NUMPY)


def _approx_roundoff(scaled: Any, moved: Any, size: float) -> float:
    """To first order, a change E of M = I + zA moves det M by tr(E adj M), at most ‖adj M‖ ‖E‖₁.

    `moved` is the change of zA when the nodes move by a unit in the last place.
    """
    import numpy

    count = len(scaled)
    left, singular_values, right = numpy.linalg.svd(numpy.eye(count) + scaled)
    logs = numpy.log(singular_values)
    others = numpy.exp([numpy.delete(logs, index).sum() for index in range(count)])
    entries = math.sqrt(count) * numpy.linalg.norm(scaled) * max(1.0, others[-1])
    # (left · others) right holds the cofactors, up to signs. The paper takes the nodes to be exact.
    nodes = abs((left * others) @ right * moved).sum() * 2.0**_DOUBLE_BITS
    # The paper leaves out that each pivot is rounded near 1, and NumPy takes exp of a sum of logarithms.
    pivots = size * (count + 1 + math.sqrt(count) * abs(math.log(size))) if size else 0.0
    return float(max(entries, nodes) + pivots) * 2.0**-_DOUBLE_BITS
