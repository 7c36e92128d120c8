"""From a phase θ to an envelope of the resolvent, with no matrix.

Each kernel has a function θ for which u·exp(θ) is the Cauchy transform of its jump across the rest of the
axis, for every u in the range of the projection. That bounds ‖(I − G)^(−½) φ(x)‖² by exp(−2 Re θ) nearby.
"""

from collections.abc import Callable

from flint import arb


def weighted_envelope(half_length: arb, rho: arb, log_weight: Callable[[arb], arb]) -> arb:
    """The supremum of ‖(I − G)^(−½) φ(x)‖² over the ellipse E_ρ.

    `log_weight(η)` bounds −2 Re θ on the filled ellipse with ρ = exp(η).
    Proof: docs/proofs/envelopes.md#from-a-phase-to-an-envelope.
    """
    eta = rho.log()
    # Any margin is valid. This one costs a small constant factor.
    outer = eta + 1 / (2 + abs(log_weight(eta).mid()))
    disc_radius = half_length * (outer.cosh() - eta.cosh())
    return 8 * log_weight(outer).exp() / (arb.pi() * disc_radius)
