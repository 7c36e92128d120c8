"""Choose the bound, the panels and the nodes. A poor choice costs time, never rigour."""

import math
from dataclasses import replace

from flint import arb

from fredprec._bounds.phi import phi_upper
from fredprec._errors import InputError, LimitError
from fredprec._limits import DENSE_NODES, NODES, Limit
from fredprec._nystrom.rules import GAUSS_LEGENDRE, Rule
from fredprec._user.boxes import Sizes, approx_log
from fredprec._user.defects import Layout, defects_of
from fredprec._user.envelope import LEFT, RIGHT
from fredprec._user.panels import Demand, Panel, Planner
from fredprec._user.problem import ESTIMATE_ADVICE, Problem
from fredprec._user.splitting import Splitter
from fredprec._user.truncation import Guess, Truncated, phi_too_large

# Φ serves up to this many nodes, or this many times what the resolvent bound needs: dense, and in O(m²).
_DENSE_PREFERENCE = (200, 1.5)
_INTEGRABLE_PREFERENCE = (1500, 6.0)
_ROUNDS = 6


def approx_phi_reach(problem: Problem, rule: Rule, method: str) -> float:
    """The |z|τ up to which half-lines are cut for Φ."""
    if method == "phi" or rule is not GAUSS_LEGENDRE:
        return math.inf
    return 0 if method == "resolvent" else 25 if problem.is_integrable else 10


def plan(
    problem: Problem, sizes: Sizes, domain: Truncated, tolerance: arb, rule: Rule, method: str, guess: Guess
) -> Layout:
    z_size, tau = problem.z_ball().abs_upper(), domain.envelope.integral(LEFT, RIGHT).upper()
    planner = Planner(sizes, domain.pieces, domain.envelope)
    norm = domain.envelope.integral(LEFT, LEFT).max(domain.envelope.integral(RIGHT, RIGHT)).sqrt()
    relative = (tolerance / guess.size).min(arb(1)) / (2 * guess.resolvent * z_size * norm)
    demands = [Demand("phi", -approx_log(phi_upper(z_size * tau) / (tau * tolerance)), rule.order_per_point)]
    if rule is GAUSS_LEGENDRE:
        demands.append(Demand("resolvent", approx_log(relative), 1))
    elif method == "resolvent":
        raise InputError(f"the resolvent bound of a user's kernel needs the rule {GAUSS_LEGENDRE.name}")
    demands = [replace(item, log_allowance=max(item.log_allowance, -1e15)) for item in demands]

    integrable = problem.is_integrable
    options = [
        (demand, sum(planner.approx_ellipse(piece, demand)[0] for piece in domain.pieces))
        for demand in demands
        if ("resolvent" if domain.relative else method) in ("auto", demand.bound)
    ]
    few, ratio = _INTEGRABLE_PREFERENCE if integrable else _DENSE_PREFERENCE
    demand, least = options[0] if options[0][1] < max(few, ratio * options[-1][1]) else options[-1]
    limit = NODES if integrable and demand.bound == "phi" else DENSE_NODES

    def cause(panels: list[Panel]) -> str:
        if any(panel.obstacle is not None and panel.eta < 0.5 for panel in panels):
            return "the kernel has a singularity too near the domain"
        if demand.bound == "phi" and z_size * tau > 10:
            return phi_too_large(z_size * tau)
        return "the kernel varies too fast, or too many digits are asked"

    if least > 1.5 * limit.value():
        _require(limit, least, cause([]))
    splitter = Splitter(planner, sizes)
    panels = [panel for piece in domain.pieces for panel in splitter.panels(piece, demand, limit.value())]
    # Under-resolved by the rule, the envelope may sum to more than its integral.
    shortfall = math.log(len(panels)) + 0.5
    for _ in range(_ROUNDS):
        share = replace(demand, log_allowance=demand.log_allowance - shortfall)
        needed = [panel.approx_nodes(share) for panel in panels]
        # A panel that is past the limit was left whole, so its count would overstate the need.
        thin = any(
            panel.obstacle is not None and nodes > limit.value()
            for panel, nodes in zip(panels, needed, strict=True)
        )
        _require(limit, math.inf if thin else sum(needed), cause(panels))
        layout = Layout(demand.bound, rule, panels, [math.ceil(nodes) for nodes in needed])
        if demand.bound != "phi":
            break
        excess = approx_log(defects_of(layout, domain.envelope, z_size).phi_error / tolerance)
        if excess <= 0:
            break
        shortfall += min(excess + 1, 0.5 * abs(share.log_allowance) + 10)
    return layout


def _require(limit: Limit, nodes: float, cause: str) -> None:
    if nodes == math.inf:
        raise LimitError(
            f"{cause}: no panels were found within the limit of {limit.value():,} {limit.unit} "
            f"({limit.variable}); {ESTIMATE_ADVICE}"
        )
    try:
        limit.require(nodes)
    except LimitError as error:
        raise LimitError(f"{cause}: {error}; {ESTIMATE_ADVICE}") from None
