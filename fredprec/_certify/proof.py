"""A proved ball on its way to an `Enclosure`."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from flint import arb

from fredprec._numbers.certificate import Certificate
from fredprec._numbers.precision import BOUND_BITS, precision
from fredprec._numbers.rounding import outward_texts

_BRACKET_GUARD_BITS = 32


@dataclass(frozen=True)
class Proof:
    """`ball` contains the true value. The two narrower balls only tell where its radius comes from."""

    rounded: arb
    # `rounded` with the quadrature error; `ball` has the truncation error too.
    discretised: arb
    ball: arb
    setup: Certificate

    def map(self, function: Callable[[arb], arb]) -> "Proof":
        """The proof for a function of the value."""
        with precision(max(self.setup.precision, BOUND_BITS)):
            return Proof(function(self.rounded), function(self.discretised), function(self.ball), self.setup)

    def certificate(self, attempts: int) -> Certificate:
        with precision(BOUND_BITS):
            total = self.ball.rad()
            discretised = self.discretised.rad().min(total)
            rounded = self.rounded.rad().min(discretised)
            return replace(
                self.setup,
                quadrature=radius_text(discretised - rounded),
                truncation=radius_text(total - discretised),
                rounding=radius_text(rounded),
                attempts=attempts,
            )


def radius_text(radius: arb) -> str:
    return outward_texts(radius, 3)[1]


def closed_form_proof(ball: arb, bound: str, bits: int) -> Proof:
    """For a ball that needs no nodes; its radius is listed as truncation."""
    return Proof(ball.mid(), ball.mid(), ball, Certificate(bound, precision=bits))


def bracket_proof(bracket: Callable[[], arb], bits: int) -> Proof | None:
    """A ball from the trace bounds alone, if it has this relative accuracy."""
    working = bits + _BRACKET_GUARD_BITS
    with precision(working):
        ball = bracket()
    if ball.is_finite() and ball.rel_accuracy_bits() >= bits:
        return closed_form_proof(ball, "trace", working)
    return None
