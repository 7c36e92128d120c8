"""What to ask of the next proof, after one that did not decide. It only plans."""

import math
from fractions import Fraction

from flint import arb

from fredprec._certify.retry import goal_bits
from fredprec._numbers.balls import ball, magnitude_bits
from fredprec._user.boxes import approx_log
from fredprec._user.prove import FIRST_GUESS, Proved
from fredprec._user.truncation import Guess

_GUARD_BITS = 48


class Schedule:
    def __init__(self, digits: int, atol: Fraction | None) -> None:
        self._goal = goal_bits(digits) if atol is None else max(16, -magnitude_bits(atol))
        self._absolute = None if atol is None else (ball(atol).min(arb(1)) / 32).lower()
        self.tolerance = (
            FIRST_GUESS.size * arb((1, -self._goal)) if self._absolute is None else self._absolute
        )
        self.bits, self.guess = self._goal + _GUARD_BITS, FIRST_GUESS
        # Attempts that taught nothing of the size of a part, or of its distance from a tie.
        self.setbacks = 0
        self._sized: set[int] = set()
        self._first = True

    def wanted_radius(self, parts: dict[int, tuple[arb, arb]]) -> arb:
        """`parts` holds the proved ball and the Nyström value of each undecided part."""
        if self._absolute is not None:
            return self._absolute
        radii, setback = [], False
        for index, (value, centre) in parts.items():
            near_tie = value.is_finite() and value.rel_accuracy_bits() > self._goal - 8
            if centre.is_finite() and not centre.contains(0) and not near_tie:
                # At a zero, the Nyström value is nothing but its own error, and shrinks at each attempt.
                setback |= value.contains(0) and index in self._sized
                self._sized.add(index)
                radii.append(centre.abs_lower() * arb((1, -self._goal - 4)))
            else:
                setback = True
                radius = centre.rad().min(self.tolerance) if centre.rad() > 0 else self.tolerance
                radii.append(radius * arb((1, -self._goal << min(self.setbacks, 3))))
        self.setbacks += setback
        return min(radius.lower() for radius in radii)

    def aim_at(self, radius: arb, last: Proved) -> None:
        rounded, resolvent = last.rounded, last.resolvent
        if resolvent is None or not resolvent.is_finite():
            resolvent = self.guess.resolvent if resolvent is None else arb((1, self.bits))
        if rounded.is_finite():
            self.guess = Guess(rounded.abs_upper().max(radius).upper(), resolvent.upper().max(arb(1)))
            lacking = approx_log(rounded.rad() / radius) / math.log(2) + 16
            # A ball around 0 says little of how much precision is missing.
            self.bits += max(0, math.ceil(min(lacking, self.bits) if rounded.contains(0) else lacking))
        else:
            self.bits *= 2
        # After the first, which was a guess, a tolerance that missed is never asked for again.
        self.tolerance = (radius if self._first else radius.min(self.tolerance / 2**8)).lower()
        self._first = False
