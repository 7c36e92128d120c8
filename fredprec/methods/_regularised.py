"""The Nyström value of the regularised determinant det₂."""

from typing import Any

from fredprec._errors import InputError
from fredprec._numbers.arithmetic import ARB, MPMATH, Arithmetic, arithmetic_named
from fredprec._numbers.exact import exact_complex, quoted, whole
from fredprec._nystrom.dense import Kernel
from fredprec._nystrom.determinant import IntegrableKernel, finite_intervals, nystrom_det, working_bits
from fredprec._nystrom.rules import GAUSS_LEGENDRE, rule_named


def nystrom_det2(
    kernel: Kernel | IntegrableKernel,
    interval: Any,
    *,
    nodes: int,
    z: Any = 1,
    arithmetic: str = "arb",
    digits: int = 30,
    rule: str = GAUSS_LEGENDRE.name,
    zero_diagonal: bool = False,
) -> Any:
    """The Nyström value of det₂(I + zK) = Π (1 + zλ) exp(−zλ); the arguments are those of `nystrom_det`.

    It is d_Q(z) exp(−z Σ wᵢ K(xᵢ, xᵢ)). With `zero_diagonal` it is Hilbert's form, which puts 0 for
    K(x, x) and never evaluates it: slower to converge, but open to kernels such as log|x − y|.

    >>> value = nystrom_det2(lambda x, y: x * y, (0, 1), nodes=2, z=3, arithmetic="numpy")
    >>> print(f"{value:.12f}")  # 2/e
    0.735758882343
    """
    if not isinstance(zero_diagonal, bool):
        raise InputError(f"zero_diagonal must be True or False, not {quoted(zero_diagonal)}")
    settings: dict[str, Any] = {
        "nodes": nodes,
        "z": z,
        "arithmetic": arithmetic,
        "digits": digits,
        "rule": rule,
    }
    if zero_diagonal:
        return nystrom_det(_without_diagonal(kernel), interval, **settings)
    determinant = nystrom_det(kernel, interval, **settings)
    diagonal = kernel.diagonal if isinstance(kernel, IntegrableKernel) else lambda x: kernel(x, x)
    numbers, family, count = arithmetic_named(arithmetic), rule_named(rule), whole(nodes, "nodes", 1)
    with numbers.active(working_bits(digits)):
        points = [point for a, b in finite_intervals(interval) for point in family.on(a, b, count, numbers)]
        trace = sum(w * diagonal(x) for x, w in points)
        return determinant * _exp(-numbers.number(*exact_complex(z)) * trace, numbers)


def _without_diagonal(kernel: Any) -> Any:
    if isinstance(kernel, IntegrableKernel):
        return IntegrableKernel(kernel.f, kernel.h, lambda x: 0)
    # The core passes one object twice on the diagonal; `==` would be false for a ball and itself.
    return (lambda x, y: 0 if x is y else kernel(x, y)) if callable(kernel) else kernel


def _exp(x: Any, numbers: Arithmetic) -> Any:
    if numbers is ARB:
        return x.exp()
    if numbers is MPMATH:
        return x.context.exp(x)
    import numpy

    return numpy.exp(x)
