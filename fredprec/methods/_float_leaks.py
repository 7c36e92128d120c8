"""Refuse a function that takes its balls through floats.

`math.exp(x) * y` is a ball, and a narrow one, but it is wrong from the 17th digit on.
"""

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from flint import arb

from fredprec._errors import InputError
from fredprec._nystrom.dense import Kernel

_STEPS = 8
_BINARY = ("add", "sub", "mul", "truediv", "pow")
_OPERATORS = (*_BINARY, *(f"r{name}" for name in _BINARY), "neg", "pos", "abs")


def refuse_float_leaks(kernel: Kernel, nodes: Sequence[arb]) -> None:
    """Call the kernel on some pairs of nodes. Passing proves nothing."""
    indices = sorted({(len(nodes) - 1) * step // _STEPS for step in range(_STEPS + 1)})
    sample = [_Watched(nodes[index]) for index in indices]
    for x in sample:
        for y in sample:
            kernel(x, y)


class _Watched(arb):
    """A ball that cannot become a float or an mpmath number, nor can what is computed from it."""

    def __float__(self) -> NoReturn:
        raise InputError(
            "the kernel turns a ball into a float or an mpmath number, which drops its radius; "
            "use x.exp(), not math.exp(x)"
        )

    __complex__ = __float__

    def __getattribute__(self, name: str) -> Any:
        if name == "_mpf_":
            float(self)
        found = super().__getattribute__(name)
        return _watching(found) if callable(found) and not name.startswith("_") else _watched(found)


def _watched(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_watched, value))
    return _Watched(value) if type(value) is arb else value


def _watching(method: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments, **options: _watched(method(*arguments, **options))


for _name in _OPERATORS:
    setattr(_Watched, f"__{_name}__", _watching(getattr(arb, f"__{_name}__")))
