"""Ask for more accuracy until the rounding is decided."""

from collections.abc import Callable

from fredprec._certify.proof import Proof
from fredprec._errors import LimitError, NotProvedError
from fredprec._limits import BITS
from fredprec._numbers.enclosure import Enclosure, absolute_enclosure, rounded_enclosure
from fredprec._numbers.precision import BOUND_BITS, bits_for, precision

_DOUBLE_BITS = 53
# With this many bits to spare, about one value in 10,000 is too near a tie at the first attempt.
_GUARD_BITS = 16


def goal_bits(digits: int) -> int:
    """The relative accuracy that nearly always decides both the digits and the nearest double."""
    return max(bits_for(digits), _DOUBLE_BITS) + _GUARD_BITS


def next_bits(bits: int, reached: int, goal: int) -> int:
    """What to ask next, after asking for `bits` gave `reached` accurate bits and no decision."""
    if 0 < reached < goal - _GUARD_BITS // 2:
        return bits + goal - reached + _GUARD_BITS // 2
    # Either next to a tie, or too wide to tell how much is missing.
    return 2 * bits


def certify(attempt: Callable[[int], Proof], digits: int, max_attempts: int = 16) -> Enclosure:
    """`attempt(bits)` proves a ball whose relative radius should be about 2^(−bits)."""
    goal = bits = goal_bits(digits)
    best: Proof | None = None
    for attempts in range(1, max_attempts + 1):
        try:
            with precision(BOUND_BITS):
                proof = attempt(BITS.require(bits))
        except LimitError as error:
            if best is None:
                raise
            raise LimitError(
                f"the rounding is still undecided: {error}", _loose(best, attempts - 1)
            ) from None
        enclosure = rounded_enclosure(proof.ball, digits, proof.certificate(attempts))
        if enclosure is not None:
            return enclosure
        if best is None or not best.ball.rad() < proof.ball.rad():
            best = proof
        bits = next_bits(bits, proof.ball.rel_accuracy_bits() if proof.ball.is_finite() else 0, goal)
    assert best is not None
    reached = _loose(best, max_attempts)
    raise NotProvedError(
        f"the rounding to {digits} digits is undecided after {max_attempts} attempts: "
        "the value may be exactly 0, or exactly a tie",
        reached,
    )


def _loose(proof: Proof, attempts: int) -> Enclosure:
    return absolute_enclosure(proof.ball, proof.certificate(attempts))
