"""How much of a float64 Nyström determinant is rounding error: the paper's Section 4."""

import math
from typing import Any

from flint import arb

from fredprec._errors import InputError, LimitError
from fredprec._numbers.arithmetic import NUMPY
from fredprec._numbers.estimate import Estimate, estimate
from fredprec._numbers.exact import exact_complex, quoted, whole
from fredprec._nystrom.dense import Kernel, dense_determinant, nystrom_matrix, require_dense
from fredprec._nystrom.domains import finite_intervals
from fredprec._nystrom.rules import GAUSS_LEGENDRE, rule_named

_DOUBLE_BITS = 53
_DOUBLE_DIGITS = 15


def roundoff_estimate(
    kernel: Kernel, interval: Any, *, nodes: int, z: Any = 1, rule: str = GAUSS_LEGENDRE.name
) -> Estimate:
    """The Nyström value d_Q(z) in float64, with an estimate of its rounding error.

    The error leaves out the quadrature error, and takes the kernel's values to be right to the last
    place or so. For det(I − A) with 0 ≤ A ≤ I, and a small value, it is the paper's √m ‖A‖₂ 2⁻⁵³.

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
        points = tuple(point for a, b in intervals for point in family.on(a, b, count, NUMPY))
        matrix = nystrom_matrix([[kernel]], [points], NUMPY)
        scaled = factor * numpy.array(matrix)
        if scaled.dtype not in (float, complex) or scaled.ndim != 2 or not numpy.isfinite(scaled).all():
            raise InputError("z times the kernel must be a finite float64 or complex128 at every node")
        value = dense_determinant(matrix, factor, NUMPY)
        error = _approx_roundoff(scaled, abs(value))
        if not math.isfinite(error):
            raise LimitError("the determinant is beyond the range of float64")
        imaginary = arb(float(value.imag)) if numpy.iscomplexobj(value) else None
        method = "float64 Nyström value; rounding error only"
        return estimate(arb(float(value.real)), arb(error), _DOUBLE_DIGITS, method, imaginary)


def _approx_roundoff(scaled: Any, size: float) -> float:
    """To first order, a change E of M = I + zA moves det M by at most ‖adj M‖ ‖E‖₁."""
    import numpy

    count = len(scaled)
    singular_values = numpy.linalg.svd(numpy.eye(count) + scaled, compute_uv=False)
    condition = max(1.0, numpy.exp(numpy.log(singular_values[:-1]).sum()))
    entries = math.sqrt(count) * numpy.linalg.norm(scaled) * condition
    # The paper leaves out that each pivot is rounded near 1, and NumPy takes exp of a sum of logarithms.
    pivots = size * (count + 1 + math.sqrt(count) * abs(math.log(size))) if size else 0.0
    return float(entries + pivots) * 2.0**-_DOUBLE_BITS
