"""Truncated power series in t = 1 − z, guarded against python-flint's silent zeros."""

from typing import Any

from flint import arb, arb_series, ctx

from fredprec._numbers.balls import unbounded

# python-flint's stubs do not type the arithmetic of `arb_series`.
Series = Any


def series(*coefficients: Any) -> Series:
    """A series of the working length, from its first coefficients or from a series."""
    if isinstance(coefficients[0], arb_series):
        return coefficients[0]
    return arb_series(list(coefficients[: ctx.cap]), prec=ctx.cap)


def coefficient(value: Series, index: int) -> arb:
    """Past the series' length nothing is known; python-flint would answer with an exact 0."""
    return value[index] if index < value.prec else unbounded()


def coefficients(value: Series) -> list[arb]:
    return [coefficient(value, index) for index in range(ctx.cap)]
