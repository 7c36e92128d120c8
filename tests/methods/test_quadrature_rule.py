from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import arb, ctx, fmpq

from fredprec import InputError, LimitError
from fredprec.methods import quadrature_rule

GAUSS, CURTIS = "gauss-legendre", "clenshaw-curtis"


def monomial_error(x, w, degree, a, b):
    with ctx.workprec(300):
        integral = fmpq(b ** (degree + 1) - a ** (degree + 1), degree + 1)
        return sum(weight * node**degree for node, weight in zip(x, w, strict=True)) - integral


@pytest.mark.parametrize("nodes", [*range(1, 13), 25])
@pytest.mark.parametrize("rule", [GAUSS, CURTIS])
def test_exact_below_the_order_and_not_at_it(rule, nodes):
    # By symmetry an odd number of Clenshaw–Curtis nodes gains one degree.
    order = 2 * nodes if rule == GAUSS else nodes + nodes % 2
    x, w = quadrature_rule((1, 3), nodes=nodes, rule=rule, digits=80)
    for degree in range(order):
        error = monomial_error(x, w, degree, 1, 3)
        assert error.contains(0) and error.rad() < 1e-50
    assert abs(monomial_error(x, w, order, 1, 3)) > 1e-20
    assert all(weight > 0 for weight in w)
    assert all(x[i] < x[i + 1] for i in range(nodes - 1))


@pytest.mark.parametrize(("arithmetic", "kind"), [("arb", arb), ("mpmath", mpmath.mpf), ("numpy", float)])
def test_three_points_give_simpsons_weights(arithmetic, kind):
    x, w = quadrature_rule((-1, 1), nodes=3, rule=CURTIS, arithmetic=arithmetic)
    assert [float(node) for node in x] == [-1, 0, 1]
    assert [float(weight) for weight in w] == [1 / 3, 4 / 3, 1 / 3]
    assert all(isinstance(number, kind) for number in (*x, *w))


def test_mpmath_nodes_have_the_digits_asked():
    x, w = quadrature_rule((-1, 1), nodes=3, arithmetic="mpmath", digits=200)
    with mpmath.workdps(220):
        assert abs(x[2] - mpmath.sqrt(mpmath.mpf(3) / 5)) < mpmath.mpf(10) ** -200
        assert abs(w[0] - mpmath.mpf(5) / 9) < mpmath.mpf(10) ** -200


def test_nodes_next_to_zero_keep_their_relative_accuracy():
    x, _ = quadrature_rule((0, 1), nodes=2000, digits=30)
    assert x[0].rel_accuracy_bits() > 100


def test_numpy_agrees_with_numpys_own_rule():
    ours = quadrature_rule((-1, 1), nodes=20, arithmetic="numpy")
    numpy.testing.assert_allclose(ours, numpy.polynomial.legendre.leggauss(20), rtol=1e-12)


def test_several_intervals():
    x, w = quadrature_rule([(2, 4), (0, Fraction(1, 2))], nodes=1, arithmetic="numpy")
    assert (x.tolist(), w.tolist()) == ([0.25, 3], [0.5, 2])


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"nodes": 0}, InputError, "nodes"),
        ({"nodes": 10**9}, LimitError, "limit"),
        ({"rule": "simpson"}, InputError, "rule"),
        ({"arithmetic": "float"}, InputError, "arithmetic"),
        ({"interval": (1, 0)}, InputError, "a < b"),
        ({"interval": (0, "1e400"), "arithmetic": "numpy"}, InputError, "float64"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        quadrature_rule(**{"interval": (0, 1), "nodes": 3, **arguments})


def test_weights_that_underflow_are_refused():
    with pytest.raises(InputError, match="range of float64"):
        quadrature_rule((0, "1e-400"), nodes=2, arithmetic="numpy")
