"""Correctly rounded doubles for arrays."""

from typing import Any

import numpy
from numpy.typing import NDArray

from fredprec._errors import FredprecError, InputError
from fredprec._numbers.exact import exact, quoted
from fredprec._progress import track
from fredprec.oracle._references import References
from fredprec.oracle._subject import Name, as_array, subject

# Every proof settles the nearest double; further digits would only cost time.
_DIGITS = 15


def doubles(quantity: Name, x: Any, **parameters: Any) -> NDArray[numpy.float64]:
    """The true values correctly rounded to binary64, subnormals included, in an array of the shape of `x`.

    Each argument is exact, as everywhere in fredprec. One that is NaN, outside the domain or beyond a limit
    raises an error that names it: a NaN among expected values could make a comparison pass.

    >>> doubles("F2.sf", [[-2, 4], [100, numpy.inf]]).tolist()
    [[0.5867758574948775, 4.957912153331047e-08], [0.0, 0.0]]
    """
    wanted = subject(quantity, parameters)
    if not wanted.definition.certified:
        raise InputError(f"{wanted} is an estimate, so its correct rounding is not known")
    array, references = as_array(x), References(wanted, digits=_DIGITS)
    indices = list(numpy.ndindex(array.shape))
    names = [wanted.argument + (str(list(index)) if index else "") for index in indices]
    arguments = [exact(array[index], name) for index, name in zip(indices, names, strict=True)]
    values = numpy.empty(array.shape)
    for index, name, argument in track(list(zip(indices, names, arguments, strict=True)), "values"):
        try:
            values[index] = references.at_double_accuracy(argument).double
        except FredprecError as error:
            error.args = (f"{wanted} at {name} = {quoted(array[index])}: {error}",)
            raise
    return values
