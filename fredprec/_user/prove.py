"""One proof of a ball around det(I + zK). The ball is rigorous whatever the plan."""

from dataclasses import dataclass

from flint import acb, arb

from fredprec._bounds.carleman import relative_cut_bound
from fredprec._bounds.interpolation import interpolation_bound
from fredprec._certify.proof import radius_text
from fredprec._limits import require_memory
from fredprec._numbers.certificate import Certificate
from fredprec._numbers.precision import BOUND_BITS
from fredprec._numbers.rounding import approx_text
from fredprec._nystrom.dense import require_dense
from fredprec._nystrom.rules import Rule
from fredprec._user.boxes import Sizes
from fredprec._user.defects import Layout, defects_of
from fredprec._user.expression.special import widened
from fredprec._user.nystrom import LARGE, Nystrom
from fredprec._user.plan import approx_phi_reach, plan
from fredprec._user.problem import Problem
from fredprec._user.promises import check_analytic, check_radii
from fredprec._user.truncation import Guess, Truncated, truncate

FIRST_GUESS = Guess(arb((1, -10)), arb((1, 16)))

_BALLS_HELD_PER_NODE = 24
# What the bound on a factorisation of low rank loses, in bits.
_LOW_RANK_LOSS = 12


@dataclass(frozen=True)
class Proved:
    """`ball` holds the determinant, `trace` the trace, and `rounded` the Nyström value."""

    ball: acb
    trace: acb
    rounded: acb
    # Proved real. Then the three balls are.
    real: bool
    # Of the matrix, if it was needed.
    resolvent: arb | None
    certificate: Certificate


def prove(
    problem: Problem, tolerance: arb, bits: int, rule: Rule, method: str = "auto", guess: Guess = FIRST_GUESS
) -> Proved:
    """With a radius of about `tolerance`, if `bits` of working precision are enough. z must not be 0."""
    with problem.working(BOUND_BITS):
        sizes = Sizes(problem)
        domain = truncate(problem, sizes, tolerance / 2, guess, approx_phi_reach(problem, rule, method))
        check_radii(problem, domain.pieces)
        layout = plan(problem, sizes, domain, tolerance / 2, rule, method, guess)
    return carry_out(problem, domain, layout, bits)


def carry_out(problem: Problem, domain: Truncated, layout: Layout, bits: int) -> Proved:
    nodes = sum(layout.points)
    if problem.is_integrable:
        bits += problem.elimination_loss(nodes)
        require_memory(_BALLS_HELD_PER_NODE * nodes, bits)
    elif nodes >= LARGE:
        bits += _LOW_RANK_LOSS
    with problem.working(bits):
        if not problem.is_integrable:
            require_dense(nodes)
        if problem.has_functions:
            for panel, points in zip(layout.panels, layout.points, strict=True):
                check_analytic(problem, panel, points, domain.pieces, domain.envelope)
        z_size = problem.z_ball().abs_upper()
        defects = defects_of(layout, domain.envelope, z_size)
        nystrom = Nystrom(problem, layout.rules())
        rounded, trace = nystrom.determinant(), nystrom.trace()
        resolvent, error, cut_error = None, defects.phi_error, domain.error
        if layout.bound == "resolvent":
            resolvent = nystrom.resolvent()
            error = interpolation_bound(defects.interpolation, z_size, resolvent, rounded.abs_upper())
            doubled = 2 * resolvent.max(arb(1))
            # While |z| r δ is below ½, the operator's resolvent is at most twice the matrix's.
            if domain.cut and error.is_finite() and z_size * doubled * defects.interpolation < 1:
                share = relative_cut_bound(domain.tail, domain.squared_norm, z_size, doubled)
                change = share * (rounded.abs_upper() + error)
                cut_error = change if share.is_finite() and not cut_error < change else cut_error

        real = not problem.z[1] and (domain.envelope.real or problem.is_real_or_hermitian())
        if real:
            rounded, trace = acb(rounded.real), acb(trace.real)
        certificate = Certificate(
            bound=layout.bound,
            rule=layout.rule.name,
            nodes=nodes,
            precision=bits,
            cut=domain.cut,
            rho=", ".join(approx_text(panel.rho, 6) for panel in layout.panels),
            quadrature=radius_text(error.abs_upper()),
            truncation=radius_text(cut_error.abs_upper()),
            rounding=radius_text(rounded.rad()),
            notes=problem.notes(),
        )
        ball = widened(rounded, error + cut_error, real)
        trace = widened(trace, defects.quadrature + domain.tail, real)
        return Proved(ball, trace, rounded, real, resolvent, certificate)
