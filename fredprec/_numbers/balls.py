"""Conversions and small helpers that keep balls rigorous."""

from fractions import Fraction

from flint import arb, fmpq

Dyadic = tuple[int, int]


def ball(x: Fraction | int) -> arb:
    """Enclose a rational at the working precision."""
    return arb(fmpq(x.numerator, x.denominator))


def dyadic(x: arb) -> Dyadic:
    """The midpoint, exactly, as (mantissa, exponent)."""
    mantissa, exponent = x.mid().man_exp()
    return int(mantissa), int(exponent)


def midpoint(x: arb) -> Fraction:
    """The midpoint, exactly. The caller makes sure that its exponent is moderate."""
    mantissa, exponent = dyadic(x)
    return Fraction(mantissa) * Fraction(2) ** exponent


def unbounded() -> arb:
    """The whole real line: what a bound gives when its hypotheses cannot be verified."""
    return arb(0, arb.pos_inf())


def within(bound: arb) -> arb:
    """A ball that contains [−b, b] for every b in `bound`."""
    return arb(0, bound.abs_upper()) if bound.is_finite() else unbounded()


def up_to(bound: arb) -> arb:
    """A ball that contains [0, b] for every b in `bound`."""
    return (bound + within(bound)) / 2


def approx_log2(x: arb) -> float:
    """log₂ of the midpoint's size, for planning; it does not underflow."""
    return float(abs(x.mid()).log().mid()) / 0.6931471805599453


def magnitude_bits(x: Fraction) -> int:
    """log₂|x| to within one."""
    return abs(x.numerator).bit_length() - x.denominator.bit_length()
