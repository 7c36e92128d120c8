import math
from fractions import Fraction

import mpmath
import numpy
import pytest
from flint import arb, fmpq, fmpq_mat, fmpq_poly

from fredprec import E2, Estimate, InputError, LimitError
from fredprec.methods import gaudin_E2, green_galerkin, green_kernel, green_ritz

PROJECTIONS = pytest.mark.parametrize("method", [green_ritz, green_galerkin])

# From the Painlevé V series (s ≤ 10) and the expansion for large s (s = 50).
KNOWN_E2 = {
    "0.1": "9.00027271798259149308710152522985994195641507979039756977896e-1",
    "1": "1.70217421379185230732653052561548969872480006213909994021203e-1",
    "10": "8.54382919122244315955618797955542060995808400956041275306975e-55",
    "50": "7.28514131795660408018787868255918715434459692749972511880829e-1341",
}


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(150):
        yield


def exact_galerkin(dimension, z):
    """In the monomial basis, where A xʲ = (x − xʲ⁺²)/((j + 1)(j + 2)) solves Poisson's equation."""
    x = fmpq_poly([0, 1])
    basis = [x**j for j in range(dimension)]

    def gram(images):
        return fmpq_mat([[(p * q).integral()(1) for q in images] for p in basis])

    images = [p + z * (x - x * x * p) / ((j + 1) * (j + 2)) for j, p in enumerate(basis)]
    value = gram(images).det() / gram(basis).det()
    return mpmath.mpf(int(value.p)) / int(value.q)


@pytest.mark.parametrize("dimension", [1, 2, 3, 4, 9, 30])
@pytest.mark.parametrize("z", [Fraction(-1), Fraction(7, 3), Fraction(-5000)])
def test_galerkin_is_the_projection_on_polynomials(dimension, z):
    value = green_galerkin(dimension, z=z, digits=100).value
    assert abs(value / exact_galerkin(dimension, fmpq(z.numerator, z.denominator)) - 1) < 1e-100


@pytest.mark.parametrize("dimension", [1, 7, 500])
def test_ritz_is_a_ratio_of_gamma_functions(dimension):
    a = 2 / mpmath.pi
    expected = mpmath.rf(1 - a, dimension) * mpmath.rf(1 + a, dimension) / mpmath.factorial(dimension) ** 2
    assert abs(green_ritz(dimension, z=-4, digits=100).value / expected - 1) < 1e-100


@PROJECTIONS
@pytest.mark.parametrize("z", [-1, -19, -30, 0.5, 40, 2 - 3j])
@pytest.mark.parametrize("dimension", [1, 4, 100])
def test_the_error_covers_the_closed_form(method, z, dimension):
    result = method(dimension, z=z)
    assert isinstance(result, Estimate)
    assert 0 < abs(result.value - mpmath.sinc(mpmath.sqrt(-z))) <= result.error


@pytest.mark.parametrize(("method", "constant"), [(green_ritz, 1 / math.pi**2), (green_galerkin, 1 / 8)])
def test_the_rate_is_first_order_and_the_error_a_fifth_too_large(method, constant):
    for dimension in (100, 1000):
        result = method(dimension, z=-1)
        assert result.error * dimension == pytest.approx(constant, rel=0.01)
        assert result.error / (result.value - mpmath.sin(1)) == pytest.approx(1.19, abs=0.01)


@PROJECTIONS
def test_z_zero_is_exact(method):
    result = method(3, z=0)
    assert (result.value, result.error) == (1, 0)


def test_galerkin_at_its_own_zero():
    result = green_galerkin(1, z=-12)
    assert abs(result.value) < 1e-30 and result.digits == 0


@pytest.mark.parametrize("number", [arb, mpmath.mpf, numpy.float64, Fraction])
def test_green_kernel_in_each_arithmetic(number):
    assert green_kernel(number(0.25), number(0.5)) == green_kernel(number(0.5), number(0.25)) == 0.125


@pytest.mark.parametrize("s", KNOWN_E2)
def test_gaudin_against_known_values(s):
    result = gaudin_E2(s, digits=45)
    assert isinstance(result, Estimate) and result.digits == 45
    assert abs(result.value - mpmath.mpf(KNOWN_E2[s])) <= result.error < 1e-45 * result.value


@pytest.mark.parametrize(("s", "digits"), [("1e-40", 100), ("1e-3", 1), ("7/3", 120), (25, 3)])
def test_gaudin_against_the_certified_value(s, digits):
    result = gaudin_E2(s, digits=digits)
    assert abs(result.value - mpmath.mpf(str(E2(s, digits=digits + 25)))) <= result.error
    assert result.digits == digits


@pytest.mark.parametrize("dimension", [1, 2, 3, 6, 12])
def test_gaudins_error_is_sharp(dimension):
    result = gaudin_E2(1, dimension=dimension, digits=50)
    assert 0.95 < (result.value - mpmath.mpf(KNOWN_E2["1"])) / result.error < 1 + 1e-9


def test_gaudin_with_too_few_and_with_spare_eigenvalues():
    assert gaudin_E2(10, dimension=3).digits == 0
    assert gaudin_E2(1, dimension=60, digits=20).text == "0.17021742137918523073"
    assert gaudin_E2(0).value == 1


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: green_ritz(0), InputError, "dimension"),
        (lambda: green_galerkin(10**9), LimitError, "limit"),
        (lambda: green_galerkin(2, z="many"), InputError, "z"),
        (lambda: green_ritz(2, z="1e90000"), LimitError, "overflows"),
        (lambda: green_ritz(2, digits=0), InputError, "digits"),
        (lambda: gaudin_E2(-1), InputError, "negative"),
        (lambda: gaudin_E2("inf"), InputError, "finite"),
        (lambda: gaudin_E2("1e400"), LimitError, "limit"),
        (lambda: gaudin_E2(1, dimension=10**9), LimitError, "limit"),
        (lambda: gaudin_E2(1, digits=10_000), LimitError, "limit"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()
