"""The three arithmetics that the Nyström core runs on. Only Arb's results are enclosures."""

import math
from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any

from flint import acb, acb_mat, arb, arb_mat, ctx

from fredprec._errors import InputError
from fredprec._numbers.balls import ball, dyadic
from fredprec._numbers.exact import quoted
from fredprec._numbers.precision import more_precision, mpmath_precision, precision

Matrix = list[list[Any]]

# In bits. A determinant that lost less is not worth preconditioning.
_TOLERATED_LOSS = 24


class Arithmetic(ABC):
    """What the core needs beyond + − × ÷."""

    @abstractmethod
    def active(self, bits: int) -> AbstractContextManager[None]:
        """A context in which this arithmetic, and Arb, work with `bits` of precision."""

    @abstractmethod
    def from_ball(self, x: arb) -> Any: ...

    @abstractmethod
    def complex(self, real: Any, imaginary: Any) -> Any: ...

    @abstractmethod
    def sqrt(self, x: Any) -> Any: ...

    @abstractmethod
    def det(self, matrix: Matrix) -> Any: ...

    def size(self, x: Any) -> Any:
        """A comparable stand-in for |x| that is positive only if x is safe to divide by."""
        return abs(x)

    def number(self, real: Fraction, imaginary: Fraction = Fraction(0)) -> Any:
        value = self.from_ball(ball(real))
        return self.complex(value, self.from_ball(ball(imaginary))) if imaginary else value


class _Arb(Arithmetic):
    def active(self, bits: int) -> AbstractContextManager[None]:
        return precision(bits)

    def from_ball(self, x: arb) -> arb:
        return x

    def complex(self, real: Any, imaginary: Any) -> acb:
        return acb(real, imaginary)

    def sqrt(self, x: Any) -> Any:
        return x.sqrt()

    def size(self, x: Any) -> arb:
        return x.abs_lower()

    def det(self, matrix: Matrix) -> Any:
        is_complex = any(isinstance(entry, acb) for row in matrix for entry in row)
        entries: Any = acb_mat(matrix) if is_complex else arb_mat(matrix)
        plain = entries.det()
        # Past 10 bits a row FLINT drops its preconditioner, and interval LU may lose several bits a row.
        if ctx.prec <= 10 * len(matrix) or plain.rel_accuracy_bits() > ctx.prec - _TOLERATED_LOSS:
            return plain
        better = _preconditioned_det(entries)
        return better if better.is_finite() and not plain.rad() < better.rad() else plain


def _preconditioned_det(matrix: Any) -> Any:
    """det(XA)/det X, which is det A for any X. If X is nearly A⁻¹, LU loses nothing on XA."""
    size = matrix.nrows()
    inverse = matrix.mid().solve(type(matrix)(size, size, 1), nonstop=True, algorithm="approx").mid()
    near_one = (inverse * matrix).det()
    # X is exact, so more precision makes up for what LU loses on it.
    with more_precision(8 * size):
        return near_one / inverse.det()


class _Mpmath(Arithmetic):
    def active(self, bits: int) -> AbstractContextManager[None]:
        return mpmath_precision(bits)

    def from_ball(self, x: arb) -> Any:
        import mpmath

        return mpmath.mpf(dyadic(x))

    def complex(self, real: Any, imaginary: Any) -> Any:
        import mpmath

        return mpmath.mpc(real, imaginary)

    def sqrt(self, x: Any) -> Any:
        return x.context.sqrt(x)

    def det(self, matrix: Matrix) -> Any:
        # mpmath.det returns 0 for any pivot below ‖A‖·eps, which is where the tails live.
        rows, determinant = list(matrix), self.from_ball(arb(1))
        while rows:
            index = max(range(len(rows)), key=lambda i: abs(rows[i][0]))
            pivot, *pivot_row = rows.pop(index)
            determinant *= -pivot if index % 2 else pivot
            if not pivot:
                break
            factors = [row[0] / pivot for row in rows]
            rows = [
                [entry - factor * above for entry, above in zip(row[1:], pivot_row, strict=True)]
                for row, factor in zip(rows, factors, strict=True)
            ]
        return determinant


class _Numpy(Arithmetic):
    def active(self, bits: int) -> AbstractContextManager[None]:
        # Nodes come from Arb with bits to spare, so that they are right to the last place.
        return precision(96)

    def from_ball(self, x: arb) -> Any:
        import numpy

        return numpy.float64(float(x.mid()))

    def complex(self, real: Any, imaginary: Any) -> Any:
        return real + 1j * imaginary

    def sqrt(self, x: Any) -> Any:
        return math.sqrt(x)

    def det(self, matrix: Matrix) -> Any:
        import numpy

        return numpy.linalg.det(numpy.array(matrix))


ARB, MPMATH, NUMPY = _Arb(), _Mpmath(), _Numpy()


def arithmetic_named(name: str) -> Arithmetic:
    arithmetics = {"arb": ARB, "mpmath": MPMATH, "numpy": NUMPY}
    if not isinstance(name, str) or name not in arithmetics:
        raise InputError(f"arithmetic must be one of {', '.join(arithmetics)}, not {quoted(name)}")
    return arithmetics[name]
