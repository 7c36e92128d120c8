"""The Φ bound for kernels that are smooth except for a kink along the diagonal."""

from collections.abc import Sequence

from flint import arb

from fredprec._bounds.jackson import least_over_scales
from fredprec._bounds.phi import phi_upper
from fredprec._nystrom.rules import Points


def peano_supremum(points: Points) -> arb:
    """The supremum of |t²/2 − Σ w (t − x)₊|, for a rule on [0, L] that is exact below degree 2.

    It bounds the rule's error on an f whose derivative has total variation 1. The nodes must ascend.
    Proof: docs/proofs/smooth-kernels.md#the-peano-kernel.
    """
    largest = mass = moment = arb(0)
    for x, w in points:
        at_node = x * x / 2 - mass * x + moment
        mass, moment = mass + w, moment + w * x
        at_vertex = moment - mass * mass / 2
        largest = largest.max(at_node).max(-at_vertex)
    return largest.abs_upper()


def kink_bound(length: arb, peano: arb, sizes: Sequence[arb], z_size: arb) -> arb:
    """|d_Q(z) − d(z)| ≤ 4Pλ(λ + |z|M) Φ(|z|LM), where P = `peano` and Mλ^j ≥ sizes[j] for j = 0, 1, 2.

    The kernel is continuous, and on each side of the diagonal it is in C^(1,1), with sizes[j] bounding its
    partial derivatives of order j. Proof: docs/proofs/smooth-kernels.md#a-kink-on-the-diagonal.
    """

    def bound(height: arb, rate: arb) -> arb:
        return 4 * peano * rate * (rate + z_size * height) * phi_upper(z_size * length * height)

    return least_over_scales(sizes, bound)
