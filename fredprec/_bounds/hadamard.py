"""The Φ bounds: absolute errors of the Nyström value, from Hadamard's inequality."""

from flint import arb

from fredprec._bounds.phi import phi_upper
from fredprec._bounds.quadrature import analytic_error


def printed_bound(length: arb, rho: arb, order: int, supremum: arb, z_size: arb) -> arb:
    """The paper's analytic theorem: |d_Q(z) − d(z)| ≤ 4ρ^(−ν)/(1 − 1/ρ) · Φ(|z| · length · supremum).

    The kernel is analytic and at most `supremum` on E_ρ × E_ρ, and the rule has positive weights.
    Proof: docs/proofs/phi.md#the-theorem-as-printed.
    """
    return analytic_error(arb(1), rho, order, phi_upper(z_size * length * supremum))


def envelope_bound(defect: arb, tau: arb, z_size: arb) -> arb:
    """|d_Q(z) − d(z)| ≤ ε Φ(|z|τ)/τ, for |K(x, y)| ≤ g(x)g(y), defect ε, and τ ≥ max(∫g², Q(g²)), τ > 0.

    Proof: docs/proofs/phi.md#the-envelope-form.
    """
    tau = tau.upper()
    return defect * phi_upper(z_size * tau) / tau


def bordered_bound(defect: arb, tau: arb, z_size: arb, norm: arb, vector_error: arb) -> arb:
    """The error of d(z)⟨u, (I + zG)⁻¹a⟩ for a unit vector u, when a is replaced by a vector of this `norm`
    that lies within `vector_error` of it. Proof: docs/proofs/phi.md#bordered-determinants.
    """
    x = z_size * tau.upper()
    step = 1 / (1 + x)
    growth = phi_upper(x + step) / (x + step)
    return growth * (vector_error + norm * defect * z_size / step)
