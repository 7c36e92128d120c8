import math
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import arb

from fredprec import Estimate, InputError, LimitError, nystrom_det
from fredprec.methods import green_kernel, quadrature_rule, roundoff_estimate


def sine(x, y):
    return numpy.sinc(x - y)


def sine_on_balls(x, y):
    return (x - y).sinc_pi()


def lopsided(x, y):
    return (1 + x) / (1 + x * x + 2 * y * y)


@pytest.mark.parametrize("rule", ["gauss-legendre", "clenshaw-curtis"])
@pytest.mark.parametrize(
    ("kernel", "on_balls", "b", "z", "excess"),
    [
        (sine, sine_on_balls, "0.001", -1, 200),
        (sine, sine_on_balls, "0.1", -1, 200),
        (sine, sine_on_balls, 1, -1, 100),
        (sine, sine_on_balls, 2, -1, 1000),
        (sine, sine_on_balls, 6, 50, 1000),
        (green_kernel, green_kernel, 1, -400, 1000),
        (lopsided, lopsided, 3, "2-30j", 1000),
    ],
)
def test_the_error_covers_the_true_rounding_error(rule, kernel, on_balls, b, z, excess):
    ratios = []
    for nodes in (5, 12, 31):
        result = roundoff_estimate(kernel, (0, b), nodes=nodes, z=z, rule=rule)
        truth = nystrom_det(on_balls, (0, b), nodes=nodes, z=z, rule=rule, digits=40)
        with mpmath.workdps(40):
            ratios.append(abs(result.value - mpmath.mpmathify(truth.mid())) / result.error)
    assert 1 / excess < max(ratios) < 1


@pytest.mark.parametrize("rule", ["gauss-legendre", "clenshaw-curtis"])
@pytest.mark.parametrize("start", [1000, -(10**8), Fraction(10**7, 3), 10**12])
@pytest.mark.parametrize("nodes", [2, 4, 12])
def test_the_error_covers_the_rounding_of_the_nodes(rule, start, nodes):
    result = roundoff_estimate(sine, (start, start + 1), nodes=nodes, z=-1, rule=rule)
    truth = nystrom_det(sine_on_balls, (0, 1), nodes=nodes, z=-1, rule=rule)
    assert abs(float(result) - float(truth)) < result.error < abs(float(start)) * 1e-15


def test_the_error_grows_with_the_cofactors():
    # The nodes and weights are exact; the second pivot cancels ten digits.
    height = 1e10 / 3
    result = roundoff_estimate(lambda x, y: height, (0, 2), nodes=2, rule="clenshaw-curtis")
    assert 1 < abs(float(result) - (1 + 2 * height)) < result.error


def test_no_node_is_moved_out_of_the_interval():
    # The double 0.1 is above 1/10.
    result = roundoff_estimate(lambda x, y: math.sqrt(x - 0.1), ("0.1", 1), nodes=2, rule="clenshaw-curtis")
    assert abs(float(result) - (1 + 0.45 * math.sqrt(0.9))) < result.error


def test_it_is_the_papers_formula_in_a_tail():
    x, w = quadrature_rule((0, 4), nodes=30, arithmetic="numpy")
    frobenius = math.sqrt(w @ sine(x[:, None], x) ** 2 @ w)
    result = roundoff_estimate(sine, (0, 4), nodes=30, z=-1)
    assert float(result.error) / (math.sqrt(30) * frobenius * 2**-53) == pytest.approx(1, rel=1e-6)
    assert float(result) == nystrom_det(sine, (0, 4), nodes=30, z=-1, arithmetic="numpy")


def test_it_is_an_estimate_and_admits_a_total_loss():
    # E2(0; 10) is 8.5e-55.
    result = roundoff_estimate(sine, (0, 10), nodes=40, z=-1)
    assert isinstance(result, Estimate) and not result.certified and result.digits == 0
    assert "not certified" in str(result) and "rounding error only" in result.method


def test_a_singular_matrix():
    result = roundoff_estimate(lambda x, y: 1, (0, 1), nodes=1, z=-1)
    assert (result.value, result.error) == (0, 2**-53)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"kernel": lambda x, y: numpy.sin(x - y) / (x - y)}, InputError, "finite"),
        ({"kernel": lambda x, y: arb(x)}, InputError, "float64"),
        ({"kernel": lambda x, y: numpy.float32(x)}, InputError, "float64"),
        ({"kernel": lambda x, y: None}, InputError, "float64"),
        ({"interval": (10**17, 10**17 + 1)}, InputError, "nodes apart"),
        ({"kernel": 1}, InputError, "function"),
        ({"z": "1e400"}, InputError, "finite"),
        ({"z": "1e200"}, LimitError, "range"),
        ({"nodes": 10**6}, LimitError, "limit"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        roundoff_estimate(**{"kernel": sine, "interval": (0, 1), "nodes": 4, **arguments})
