"""Prove ever narrower balls until the digits are decided, or it is plain that they will not be."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import acb, arb

from fredprec._certify.settings import Settings
from fredprec._errors import InputError, LimitError, NotProvedError
from fredprec._limits import BITS, DIGITS
from fredprec._numbers.balls import ball, magnitude_bits
from fredprec._numbers.certificate import Certificate
from fredprec._numbers.complex_enclosure import ComplexEnclosure
from fredprec._numbers.enclosure import Enclosure, absolute_enclosure, exact_enclosure, rounded_enclosure
from fredprec._numbers.exact import finite, quoted
from fredprec._numbers.precision import BOUND_BITS, precision
from fredprec._user.polynomial import exact_determinant
from fredprec._user.problem import Problem
from fredprec._user.prove import Proved, prove
from fredprec._user.schedule import Schedule

Result = Enclosure | ComplexEnclosure

_MOST_ATTEMPTS = 8
# Up to this many nodes another attempt costs little.
_CHEAP_NODES = 60


def checked_tolerance(atol: Any) -> Fraction | None:
    tolerance = None if atol is None else finite(atol, "atol")
    if tolerance is not None:
        if tolerance <= 0:
            raise InputError(f"atol must be positive, not {quoted(atol)}")
        DIGITS.require(-magnitude_bits(tolerance) * 3 // 10)
    return tolerance


def decide(problem: Problem, settings: Settings, atol: Any = None, regularised: bool = False) -> Result:
    """det(I + zK); or, if `regularised`, that times exp(−z tr K)."""
    tolerance = checked_tolerance(atol)
    if not any(problem.z) or (settings.method == "auto" and not regularised):
        value = exact_determinant(problem)
        if value is not None:
            return _exact_result(problem, value, settings.digits, tolerance)
    with precision(BOUND_BITS):
        return _by_attempts(problem, settings, tolerance, regularised)


def _exact_result(
    problem: Problem, value: tuple[Fraction, ...], digits: int, atol: Fraction | None
) -> Result:
    parts = value if problem.z[1] or value[1] else value[:1]
    if atol is None:
        return _joined([exact_enclosure(part, digits) for part in parts])
    with precision(max(0, max(map(magnitude_bits, parts)) - magnitude_bits(atol)) + BOUND_BITS):
        return _joined([absolute_enclosure(ball(part), Certificate("exact")) for part in parts])


def _joined(parts: list[Enclosure]) -> Result:
    return parts[0] if len(parts) == 1 else ComplexEnclosure(*parts)


def _parts(proved: Proved, value: acb) -> list[arb]:
    return [value.real] if proved.real else [value.real, value.imag]


def _decided(value: arb, digits: int, atol: Fraction | None, certificate: Certificate) -> Enclosure | None:
    if atol is None:
        return rounded_enclosure(value, digits, certificate)
    return absolute_enclosure(value, certificate) if 4 * value.rad() < ball(atol) else None


def _by_attempts(problem: Problem, settings: Settings, atol: Fraction | None, regularised: bool) -> Result:
    # The panels of the resolvent bound are not planned for the trace.
    schedule, method = Schedule(settings.digits, atol), "phi" if regularised else settings.method
    best: Any = None
    for attempts in range(1, _MOST_ATTEMPTS + 1):
        try:
            bits = BITS.require(schedule.bits)
            proved = prove(problem, schedule.tolerance, bits, settings.rule, method, schedule.guess)
        except LimitError as error:
            if best is None:
                raise
            raise LimitError(f"the digits are still undecided: {error}", best) from None
        with precision(proved.certificate.precision):
            factor = (-problem.z_ball() * proved.trace).exp() if regularised else acb(1)
            values, centres = (_parts(proved, value * factor) for value in (proved.ball, proved.rounded))
        certificate = replace(proved.certificate, attempts=attempts)
        decided = [_decided(value, settings.digits, atol, certificate) for value in values]
        if best is None or all(value.is_finite() for value in values):
            pairs = zip(decided, values, strict=True)
            best = _joined([part or absolute_enclosure(value, certificate) for part, value in pairs])
        if all(decided):
            return best

        undecided = {k: (values[k], centres[k]) for k, part in enumerate(decided) if part is None}
        radius = schedule.wanted_radius(undecided)
        vanishing = all(value.contains(0) for value, _ in undecided.values())
        cheap = certificate.nodes <= _CHEAP_NODES
        # As far as balls can tell, one part is 0 by symmetry. That is less likely if z is off the axes.
        if any(decided) and vanishing and schedule.setbacks > cheap + 2 * all(problem.z):
            return best
        if schedule.setbacks >= (5 if cheap else 3):
            break
        schedule.aim_at(radius / factor.abs_upper(), proved)
        # At a zero the resolvent is unbounded, and only Φ gives an absolute enclosure.
        if method == "auto" and atol is not None and attempts >= 3:
            method = "phi"
    raise NotProvedError(
        _failure(settings.digits, vanishing) if atol is None else "atol was not reached", best
    )


def _failure(digits: int, vanishing: bool) -> str:
    if vanishing:
        cause = "the determinant cannot be told from 0, so no relative digit is proved; ask"
    else:
        cause = (
            f"the rounding to {digits} digits is undecided, and may be an exact tie; ask for other digits, or"
        )
    return f"{cause} for an absolute tolerance with --atol (in Python, atol=)"
