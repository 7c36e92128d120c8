import cmath
import math

import mpmath
import numpy
import pytest
from flint import arb, ctx

from fredprec import InputError, IntegrableKernel
from fredprec.methods import green_kernel, nystrom_det2


@pytest.mark.parametrize(("arithmetic", "tolerance"), [("arb", 1e-60), ("mpmath", 1e-60), ("numpy", 1e-14)])
@pytest.mark.parametrize("z", [3, -0.5, 1 + 2j])
@pytest.mark.parametrize("rule", ["gauss-legendre", "clenshaw-curtis"])
def test_rank_one(arithmetic, tolerance, z, rule):
    # xy on (0, 1) ∪ (2, 3) has the one eigenvalue 20/3.
    value = nystrom_det2(
        lambda x, y: x * y / 8, [(0, 1), (2, 3)], nodes=3, z=z, arithmetic=arithmetic, digits=60, rule=rule
    )
    with mpmath.workdps(80):
        scaled = z * mpmath.mpf(5) / 6
        assert abs(mpmath.mpmathify(value) - (1 + scaled) * mpmath.exp(-scaled)) < tolerance


def test_the_arb_value_is_a_narrow_enclosure():
    value = nystrom_det2(lambda x, y: x * y, (0, 1), nodes=2, z=3, digits=100)
    with ctx.workprec(500):
        assert value.contains(2 / arb(1).exp()) and value.rad() < 1e-100


def test_green_converges_to_the_closed_form():
    value = nystrom_det2(green_kernel, (0, 1), nodes=100, z=-1, arithmetic="numpy")
    assert value == pytest.approx(math.sin(1) * math.exp(1 / 6), abs=3e-6)


@pytest.mark.parametrize("zero_diagonal", [False, True])
def test_an_integrable_kernel_agrees_with_its_dense_form(zero_diagonal):
    settings = {
        "interval": (0, 2),
        "nodes": 9,
        "z": 0.3j,
        "arithmetic": "numpy",
        "zero_diagonal": zero_diagonal,
    }
    structured = nystrom_det2(IntegrableKernel(numpy.sin, numpy.cos, lambda x: 1), **settings)
    assert cmath.isclose(structured, nystrom_det2(lambda x, y: numpy.sinc((x - y) / math.pi), **settings))


@pytest.mark.parametrize("arithmetic", ["arb", "mpmath", "numpy"])
def test_hilberts_form_on_a_kernel_that_is_not_of_trace_class(arithmetic):
    # sign(x − y) has the eigenvalues 2i/(π(2n + 1)), so det₂ = cosh z. On the diagonal this divides by 0.
    def error(nodes):
        value = nystrom_det2(
            lambda x, y: (x - y) / abs(x - y), (0, 1), nodes=nodes, arithmetic=arithmetic, zero_diagonal=True
        )
        return math.cosh(1) - float(value)

    assert 0 < error(30) < 0.04
    assert error(15) / error(30) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [({"zero_diagonal": "no"}, "True or False"), ({"kernel": 1, "zero_diagonal": True}, "function")],
)
def test_bad_input(arguments, words):
    with pytest.raises(InputError, match=words):
        nystrom_det2(**{"kernel": green_kernel, "interval": (0, 1), "nodes": 3, **arguments})
