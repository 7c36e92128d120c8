"""Prolate spheroidal wave functions of order 0, as series of Legendre polynomials. Nothing here is proved.

The operator ((x² − 1)u′)′ + c²x²u is tridiagonal on the normalised Legendre polynomials of one parity.
"""

from collections.abc import Iterator
from typing import Any

from flint import arb, ctx, fmpq

from fredprec._errors import NotProvedError


def approx_eigenfunctions(c: arb, parity: int, size: int) -> Iterator[list[arb]]:
    """The eigenfunctions of this parity, lowest first, as `size` multiples of P_parity, P_(parity+2), …."""
    import numpy

    degrees = range(parity, parity + 2 * size, 2)
    diagonal = [k * (k + 1) + c * c * fmpq(2 * k * (k + 1) - 1, (2 * k + 3) * (2 * k - 1)) for k in degrees]
    beside = [
        c * c * fmpq((k + 1) * (k + 2), 2 * k + 3) / arb((2 * k + 1) * (2 * k + 5)).sqrt()
        for k in degrees[:-1]
    ]
    norms = [arb(2 * k + 1).sqrt() for k in degrees]
    matrix = numpy.diag(list(map(float, diagonal))) + numpy.diag(list(map(float, beside)), -1)
    values, vectors = numpy.linalg.eigh(matrix)
    for value, peak in zip(values, abs(vectors).argmax(axis=0), strict=True):
        vector = _approx_eigenvector(diagonal, beside, arb(float(value)), int(peak))
        yield [entry * norm for entry, norm in zip(vector, norms, strict=True)]


def _approx_eigenvector(diagonal: list[arb], beside: list[arb], value: arb, peak: int) -> list[arb]:
    """Rayleigh quotient iteration. Both recurrences run toward the `peak` entry, the stable way."""
    tolerance = arb((1, 8 - ctx.prec)) * abs(diagonal[-1])
    for _ in range(2 * ctx.prec.bit_length()):
        shifted = [entry - value for entry in diagonal]
        below, from_below = _approx_flank(shifted[:peak], beside[:peak])
        above, from_above = _approx_flank(shifted[:peak:-1], beside[peak:][::-1])
        vector = [*reversed(below), arb(1), *above]
        step = ((shifted[peak] + from_below + from_above) / sum(entry * entry for entry in vector)).mid()
        if abs(step) < tolerance:
            return vector
        value = (value + step).mid()
    raise NotProvedError("a spheroidal eigenvalue did not converge")


def _approx_flank(shifted: list[arb], beside: list[arb]) -> tuple[list[arb], Any]:
    """From rows listed toward a peak entry 1: the entries going away from it, and their term in its row."""
    ratios, term = [], arb(0)
    for pivot, coupling in zip(shifted, beside, strict=True):
        ratios.append((-coupling / (pivot + term)).mid())
        term = coupling * ratios[-1]
    entries = [arb(1)]
    for ratio in reversed(ratios):
        entries.append(entries[-1] * ratio)
    return entries[1:], term
