"""The Nyström value of a user's system at given nodes, in balls."""

from functools import cached_property
from typing import Any

from flint import acb, acb_mat, arb, arb_mat

from fredprec._numbers.arithmetic import ARB, Matrix
from fredprec._nystrom.dense import dense_determinant, nystrom_matrix, require_dense
from fredprec._nystrom.determinant import IntegrableKernel, integrable_determinant
from fredprec._nystrom.rules import Points
from fredprec._user.callables import OnBalls
from fredprec._user.problem import Problem


def generators_of(problem: Problem) -> IntegrableKernel | None:
    """f, h and the diagonal, if the determinant can take the O(m²) path."""
    generators = problem.kernels[0][0].generators
    return generators() if generators and len(problem.kernels) == 1 else None


class Nystrom:
    """`rules[p]` holds the points of domain p. Use it at one precision."""

    def __init__(self, problem: Problem, rules: list[Points]) -> None:
        self._problem, self.rules = problem, rules
        self.z: Any = ARB.number(*problem.z)
        self._kernels = [[_narrowed(kernel.at_points()) for kernel in row] for row in problem.kernels]

    @cached_property
    def matrix(self) -> Matrix:
        require_dense(sum(map(len, self.rules)))
        kernels = [[_mirrored(self._kernels[0][0])]] if self._problem.is_symmetric else self._kernels
        return nystrom_matrix(kernels, self.rules, ARB)

    def determinant(self) -> acb:
        if generators := generators_of(self._problem):
            narrowed = IntegrableKernel(*map(_narrowed, (generators.f, generators.h, generators.diagonal)))
            value = acb(integrable_determinant(narrowed, self.rules[0], self.z, ARB))
            # Without row exchanges, a leading minor that vanishes leaves no bound.
            if value.is_finite():
                return value
        return acb(dense_determinant(self.matrix, self.z, ARB))

    def trace(self) -> acb:
        terms = (w * self._kernels[p][p](x, x) for p, rule in enumerate(self.rules) for x, w in rule)
        return sum(terms, acb(0))

    def resolvent(self) -> arb:
        """At least ‖(I + zA_Q)⁻¹‖₂, by the Frobenius norm; not finite if that cannot be shown."""
        size = len(self.matrix)
        real = all(isinstance(entry, arb) for row in [[self.z], *self.matrix] for entry in row)
        kind: Any = arb_mat if real else acb_mat
        identity = kind(size, size, 1)
        shifted = kind(self.matrix) * self.z + identity
        inverse = shifted.solve(identity, nonstop=True, algorithm="precond")
        return sum((abs(entry).upper() ** 2 for entry in inverse.entries()), arb(0)).sqrt()


def _narrowed(function: OnBalls) -> Any:
    """Real values as `arb`, whose matrices are faster."""

    def call(*arguments: Any) -> arb | acb:
        value = function(*arguments)
        return value.real if value.imag.is_zero() else value

    return call


def _mirrored(function: Any) -> Any:
    """For a symmetric kernel on nodes that stay alive: each value serves twice."""
    waiting: dict[tuple[int, int], Any] = {}

    def call(x: arb, y: arb) -> Any:
        value = waiting.pop((id(y), id(x)), None)
        if value is None:
            value = waiting[id(x), id(y)] = function(x, y)
        return value

    return call
