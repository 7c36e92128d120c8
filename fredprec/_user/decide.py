"""Prove ever narrower balls until the digits are decided, or it is plain that they will not be."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from flint import acb, arb

from fredprec._certify.retry import goal_bits
from fredprec._certify.settings import Settings
from fredprec._errors import InputError, LimitError, NotProvedError
from fredprec._limits import BITS, DIGITS
from fredprec._numbers.balls import ball, magnitude_bits
from fredprec._numbers.certificate import Certificate
from fredprec._numbers.complex_enclosure import ComplexEnclosure
from fredprec._numbers.enclosure import Enclosure, absolute_enclosure, exact_enclosure, rounded_enclosure
from fredprec._numbers.exact import finite, quoted
from fredprec._numbers.precision import BOUND_BITS, precision
from fredprec._user.boxes import approx_log
from fredprec._user.plan import Guess
from fredprec._user.polynomial import exact_determinant
from fredprec._user.problem import Problem
from fredprec._user.prove import FIRST_GUESS, Proved, prove

Result = Enclosure | ComplexEnclosure

_GUARD_BITS = 48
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
        return _Attempts(problem, settings, tolerance, regularised).run()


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


class _Attempts:
    def __init__(
        self, problem: Problem, settings: Settings, atol: Fraction | None, regularised: bool
    ) -> None:
        self.problem, self.settings, self.regularised = problem, settings, regularised
        self.atol = None if atol is None else ball(atol).lower()
        self.goal = goal_bits(settings.digits) if atol is None else max(16, -magnitude_bits(atol))
        # The panels of the resolvent bound are not planned for the trace.
        self.method = "phi" if regularised else settings.method
        self.tolerance = arb((1, -self.goal)) * (FIRST_GUESS.size if atol is None else 2.0**-5)
        self.bits, self.guess = self.goal + _GUARD_BITS, FIRST_GUESS
        # Attempts that taught nothing of the size of a part, or of its distance from a tie.
        self.setbacks, self.sizes_seen = 0, set[int]()

    def run(self) -> Result:
        best: Any = None
        for attempts in range(1, _MOST_ATTEMPTS + 1):
            try:
                proved = prove(
                    self.problem,
                    self.tolerance,
                    BITS.require(self.bits),
                    self.settings.rule,
                    self.method,
                    self.guess,
                )
            except LimitError as error:
                if best is None:
                    raise
                raise LimitError(f"the digits are still undecided: {error}", best) from None
            with precision(proved.certificate.precision):
                factor = (-self.problem.z_ball() * proved.trace).exp() if self.regularised else acb(1)
                values, centres = (_parts(proved, value * factor) for value in (proved.ball, proved.rounded))
            certificate = replace(proved.certificate, attempts=attempts)
            decided = [self.decided(value, certificate) for value in values]
            reached = [
                part or absolute_enclosure(value, certificate)
                for part, value in zip(decided, values, strict=True)
            ]
            if all(decided):
                return _joined(reached)
            if best is None or proved.ball.is_finite():
                best = _joined(reached)
            open_parts = [index for index, part in enumerate(decided) if part is None]
            radius = min(self.wanted_radius(index, values[index], centres[index]) for index in open_parts)
            cheap = certificate.nodes <= _CHEAP_NODES
            vanishing = all(values[index].contains(0) for index in open_parts)
            # One part is 0 by a symmetry that was not recognised, as far as balls can tell.
            if self.atol is None and any(decided) and vanishing and self.setbacks >= 1 + cheap:
                return best
            if self.setbacks >= (5 if cheap else 3) and self.atol is None:
                break
            self.prepare(proved, radius / factor.abs_upper(), attempts)
        raise NotProvedError(self.failure(vanishing), best)

    def decided(self, value: arb, certificate: Certificate) -> Enclosure | None:
        if self.atol is None:
            return rounded_enclosure(value, self.settings.digits, certificate)
        return absolute_enclosure(value, certificate) if 4 * value.rad() < self.atol else None

    def wanted_radius(self, index: int, value: arb, centre: arb) -> arb:
        """For a part that is undecided; `centre` is its Nyström value."""
        if self.atol is not None:
            return (self.atol.min(arb(1)) / 32).lower()
        sized = centre.is_finite() and not centre.contains(0)
        near_tie = value.is_finite() and value.rel_accuracy_bits() > self.goal - 8
        if sized and not near_tie:
            # At a zero, the Nyström value is nothing but its own error, and shrinks at each attempt.
            self.setbacks += value.contains(0) and index in self.sizes_seen
            self.sizes_seen.add(index)
            return centre.abs_lower() * arb((1, -self.goal - 4))
        self.setbacks += 1
        radius = centre.rad().min(self.tolerance) if centre.rad() > 0 else self.tolerance
        return (radius * arb((1, -self.goal << min(self.setbacks - 1, 3)))).lower()

    def prepare(self, proved: Proved, radius: arb, attempts: int) -> None:
        rounded, resolvent = proved.rounded, proved.resolvent
        if resolvent is None or not resolvent.is_finite():
            resolvent = self.guess.resolvent if resolvent is None else arb((1, self.bits))
        if rounded.is_finite():
            self.guess = Guess(rounded.abs_upper().max(radius).upper(), resolvent.upper().max(arb(1)))
            lacking = approx_log(rounded.rad() / radius) / math.log(2) + 16
            # A ball around 0 says little of how much precision is missing.
            self.bits += max(0, math.ceil(min(lacking, self.bits) if rounded.contains(0) else lacking))
        else:
            self.bits *= 2
        # A tolerance that was already asked for, and missed, must be lowered.
        self.tolerance = radius.lower() if attempts == 1 else radius.min(self.tolerance / 2**8).lower()
        # At a zero the resolvent is unbounded, and only Φ gives an absolute enclosure.
        if self.method == "auto" and self.atol is not None and attempts >= 3:
            self.method = "phi"

    def failure(self, vanishing: bool) -> str:
        if self.atol is not None:
            return "the tolerance was not reached"
        if vanishing:
            return (
                "the determinant cannot be told from 0, so no relative digit is proved; "
                "ask for an absolute tolerance with --atol (in Python, atol=)"
            )
        return (
            f"the rounding to {self.settings.digits} digits is undecided: the value may be exactly a tie; "
            "ask for other digits, or for an absolute tolerance with --atol (in Python, atol=)"
        )
