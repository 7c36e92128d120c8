"""The Gauss rule for the weight t^α on [0, 1], enclosed; proof in docs/proofs/quadrature.md."""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from flint import arb, arb_poly, ctx

from fredprec._errors import NotProvedError
from fredprec._numbers.balls import ball, magnitude_bits
from fredprec._numbers.precision import precision
from fredprec._nystrom.rules import Points
from fredprec._progress import track


def gauss_jacobi(alpha: Fraction, points: int) -> Points:
    """Nodes in ascending order, with their weights."""
    return _gauss_jacobi(alpha, points, ctx.prec)


@lru_cache(maxsize=16)
def _gauss_jacobi(alpha: Fraction, points: int, bits: int) -> Points:
    # Horner's scheme on the monomial form cancels about this many bits.
    cancelled = points * (3 + int(2 + alpha / points).bit_length()) + abs(magnitude_bits(alpha + 1)) + 32
    with precision(bits + 2 * cancelled):
        polynomial = _jacobi_polynomial(ball(alpha + 1), points)
        derivative = polynomial.derivative()
        radius = arb((1, -bits - cancelled))
        nodes = []
        for guess in track(_approx_nodes(alpha, points), "nodes"):
            root = _approx_root(polynomial, derivative, arb(guess), radius)
            if not polynomial(root - radius) * polynomial(root + radius) < 0:
                raise NotProvedError("a Gauss–Jacobi node could not be enclosed")
            nodes.append(arb(root, radius))
        if not all(left < right for left, right in pairwise(nodes)):
            raise NotProvedError("the Gauss–Jacobi nodes could not be separated")
        slopes = map(derivative, nodes)
        weights = [1 / (t * (1 - t) * slope * slope) for t, slope in zip(nodes, slopes, strict=True)]
    return tuple((+t, +w) for t, w in zip(nodes, weights, strict=True))


def _jacobi_polynomial(alpha_plus_one: arb, degree: int) -> arb_poly:
    """P_n^(α,0)(1 − 2t)."""
    coefficients = [alpha_plus_one.rising(degree) / arb.fac_ui(degree)]
    for j in range(degree):
        ratio = (j - degree) * (alpha_plus_one + degree + j) / ((alpha_plus_one + j) * (j + 1))
        coefficients.append(coefficients[-1] * ratio)
    return arb_poly(coefficients)


def _approx_nodes(alpha: Fraction, points: int) -> list[float]:
    """Eigenvalues of the Jacobi matrix, written so that α near −1 does not cancel."""
    import numpy

    a, j = float(alpha + 1), numpy.arange(1.0, points)
    odd = numpy.append(a / (a + 1), (j + a) ** 2 / ((2 * j + a) * (2 * j + a + 1)))
    even = j**2 / ((2 * j - 1 + a) * (2 * j + a))
    matrix = numpy.diag(odd + numpy.append(0, even)) + numpy.diag(numpy.sqrt(odd[:-1] * even), -1)
    return numpy.linalg.eigvalsh(matrix).tolist()


def _approx_root(polynomial: arb_poly, derivative: arb_poly, root: arb, tolerance: arb) -> arb:
    for _ in range(2 * ctx.prec.bit_length()):
        step = (polynomial(root) / derivative(root)).mid()
        root = (root - step).mid()
        if abs(step) < tolerance:
            break
    return root
