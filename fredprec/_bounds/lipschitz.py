"""How fast an analytic function can change on an interval."""

from flint import arb


def lipschitz_bound(length: arb, rho: arb, supremum: arb) -> arb:
    """A bound on |f′| on an interval of this length, if f is analytic and at most `supremum` on E_ρ.

    Proof: docs/proofs/moments.md#from-a-midpoint-to-its-node.
    """
    return 4 * supremum / (length * (rho + 1 / rho - 2))
