"""Correct rounding of balls and rationals, to decimal text and to binary64.

Rounding is monotone, so a ball's rounding is decided when its two ends round alike.
"""

import decimal
import math
import re
from fractions import Fraction

from flint import arb

from fredprec._errors import InputError
from fredprec._numbers.balls import dyadic, midpoint
from fredprec._numbers.exact import place_point
from fredprec._numbers.precision import BOUND_BITS, bits_for, unlimited_precision


def rational_text(x: Fraction, digits: int, mode: str = decimal.ROUND_HALF_EVEN, shift: int = 0) -> str:
    """x × 10^shift with exactly `digits` significant digits."""
    if x == 0:
        return "0"
    context = decimal.Context(digits, mode, decimal.MIN_EMIN, decimal.MAX_EMAX, clamp=0, traps=[])
    rounded = context.divide(x.numerator, x.denominator)
    figures = "".join(map(str, rounded.as_tuple().digits)).ljust(digits, "0")
    exponent = rounded.adjusted() + shift
    return "-" * (x < 0) + place_point(figures, exponent, positional=-5 < exponent < digits)


def nearest_text(x: arb, digits: int) -> str | None:
    """What every point of the ball rounds to (nearest, ties to even), or None if they differ."""
    if not x.is_finite():
        return None
    low, high = _end_texts(x, digits, decimal.ROUND_HALF_EVEN, decimal.ROUND_HALF_EVEN)
    return low if low == high else None


def outward_texts(x: arb, digits: int) -> tuple[str, str]:
    """Decimal bounds below and above the whole ball."""
    if not x.is_finite():
        return "-inf", "inf"
    return _end_texts(x, digits, decimal.ROUND_FLOOR, decimal.ROUND_CEILING)


def approx_text(x: arb, digits: int) -> str:
    """The midpoint's leading digits; nothing is claimed of the ball."""
    return _end_texts(x.mid(), digits, decimal.ROUND_HALF_EVEN, decimal.ROUND_HALF_EVEN)[0]


def padded(text: str, specification: str) -> str:
    """Format a number's text. A precision would cut its exponent off, so only fill, side and width pass."""
    if not re.fullmatch(r"(.?[<>^])?([1-9]\d*)?s?", specification):
        raise InputError(
            f"a result takes only a width, not the format {specification!r}; use digits= or float()"
        )
    return format(text, specification)


def rational_double(x: Fraction) -> float:
    try:
        return x.numerator / x.denominator
    except OverflowError:
        return math.inf if x > 0 else -math.inf


def nearest_double(x: arb) -> float | None:
    """What every point of the ball rounds to in binary64, or None if they differ."""
    if not x.is_finite():
        return None
    with unlimited_precision(x.bits() + BOUND_BITS):
        low, high = _point_double(x.lower()), _point_double(x.upper())
    return low if low.hex() == high.hex() else None


def _point_double(point: arb) -> float:
    mantissa, exponent = dyadic(point)
    # Far outside the range of doubles, a nearer exponent rounds alike and allocates nothing.
    size = min(max(exponent + mantissa.bit_length(), -1200), 1200)
    return rational_double(mantissa * Fraction(2) ** (size - mantissa.bit_length()))


def _end_texts(x: arb, digits: int, low_mode: str, high_mode: str) -> tuple[str, str]:
    if x.is_zero():
        return "0", "0"
    with unlimited_precision(BOUND_BITS):
        mantissa, exponent = dyadic(x.abs_upper())
    size = exponent + mantissa.bit_length()
    with unlimited_precision(max(x.bits(), bits_for(digits)) + 2 * size.bit_length() + BOUND_BITS):
        # Scaling in balls keeps an exponent such as −10⁹ from becoming an integer.
        shift = int((size * arb(2).log() / arb(10).log()).mid().floor().fmpq()) - digits
        scaled = x / arb(10) ** shift if shift >= 0 else x * arb(10) ** -shift
        low, high = midpoint(scaled.lower()), midpoint(scaled.upper())
    return rational_text(low, digits, low_mode, shift), rational_text(high, digits, high_mode, shift)
