"""The only place that touches `flint.ctx` and `mpmath.mp`."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

from fredprec._limits import BITS

# Enough for every bound and plan; the balls stay rigorous at any precision.
BOUND_BITS = 128

# Both libraries keep their precision in process-wide state, so threads take turns.
_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


@contextmanager
def precision(bits: int, terms: int = 1) -> Iterator[None]:
    """Work in Arb with `bits` of precision and power series of `terms` coefficients."""
    BITS.require(bits)
    with unlimited_precision(bits, terms):
        yield


@contextmanager
def unlimited_precision(bits: int, terms: int = 1) -> Iterator[None]:
    """For rounding a ball that already exists: a limit must not lose a finished proof."""
    with _lock:
        saved = ctx.prec, ctx.cap
        try:
            ctx.prec, ctx.cap = bits, terms
            yield
        finally:
            ctx.prec, ctx.cap = saved


@contextmanager
def more_precision(extra_bits: int) -> Iterator[None]:
    with precision(ctx.prec + extra_bits, ctx.cap):
        yield


@contextmanager
def mpmath_precision(bits: int) -> Iterator[None]:
    """Work in both Arb and mpmath with `bits` of precision."""
    from mpmath import mp

    with precision(bits):
        saved = mp.prec
        try:
            mp.prec = bits
            yield
        finally:
            mp.prec = saved
