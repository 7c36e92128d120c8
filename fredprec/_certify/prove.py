"""Carry out a plan in balls. The result is rigorous whatever the plan."""

from collections.abc import Callable

from flint import arb

from fredprec._certify.defect import OPERATOR, VECTOR, envelope_for
from fredprec._certify.plan import Plan, Request, plan_for
from fredprec._certify.proof import Proof
from fredprec._certify.settings import Settings
from fredprec._certify.solution import Values, solve_block
from fredprec._certify.widen import Defects, widen
from fredprec._errors import FredprecError
from fredprec._kernels.operator import Operator
from fredprec._numbers.balls import unbounded
from fredprec._numbers.certificate import Certificate
from fredprec._numbers.exact import exact_text
from fredprec._numbers.precision import BOUND_BITS, precision

# A law's value from those of the operator's blocks.
Formula = Callable[[list[Values]], arb]


def prove(operator: Operator, request: Request, formula: Formula, settings: Settings) -> Proof:
    with precision(BOUND_BITS):
        plan = plan_for(operator, request, settings)
    return carry_out(plan, operator, request, formula)


def carry_out(plan: Plan, operator: Operator, request: Request, formula: Formula) -> Proof:
    grid = plan.grid
    with precision(BOUND_BITS):
        envelope = envelope_for(operator, plan.bound)
        quadrature = [envelope.quadrature_defect(grid, arb(plan.rho), power) for power in (OPERATOR, VECTOR)]
        truncation = [envelope.truncation_defect(grid.cut, power) for power in (OPERATOR, VECTOR)]
        total = [first + second for first, second in zip(quadrature, truncation, strict=True)]

    with precision(plan.precision, request.terms):
        blocks = operator.blocks(grid)
        try:
            solutions = [solve_block(block, request.forms, grid.rule.has_end_points) for block in blocks]
            rounded = formula([solution.values for solution in solutions])
            balls = [
                formula([widen(solution, Defects(*defects), plan.bound) for solution in solutions])
                for defects in ([total] if grid.cut is None else [quadrature, total])
            ]
        except FredprecError:
            raise
        except (ValueError, ZeroDivisionError):
            # Series refuse a divisor that may be 0, where a ball would give NaN.
            rounded, balls = unbounded(), [unbounded()]

    cut = None if grid.cut is None else exact_text(grid.cut)
    rule, nodes = operator.rule_name(grid.rule), operator.nodes(grid.points)
    setup = Certificate(plan.bound, rule, nodes, plan.precision, cut, plan.rho)
    return Proof(rounded, balls[0], balls[-1], setup)
