"""The arguments of a new table: a grid, a file, or numbers."""

import os
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from fredprec._errors import InputError
from fredprec._grid import POINTS, parse_grid
from fredprec._numbers.exact import Exact, exact, quoted
from fredprec._text import read_points
from fredprec.tables._header import DamagedHeaderError
from fredprec.tables._scan import NotATableError, scan

Points = str | os.PathLike[str] | Iterable[Any]


def checked_points(grid: str | None, points: Points | None) -> Sequence[Exact]:
    if grid is not None and points is None:
        return parse_grid(grid)
    if grid is not None or points is None:
        raise InputError("give either a grid (--grid -8:4:1/4) or points (--points FILE)")
    if isinstance(points, str | os.PathLike):
        numbers = _from_file(points)
    elif isinstance(points, Iterable) and getattr(points, "shape", None) != ():
        numbers = [exact(x, "a point") for x in islice(points, POINTS.value() + 1)]
    else:
        raise InputError(f"points must be a file's name or a sequence of numbers, not {quoted(points)}")
    if not POINTS.require(len(numbers)):
        raise InputError("there are no points")
    return numbers


def _from_file(path: str | os.PathLike[str]) -> list[Exact]:
    """A table gives its own points, those that it lacks included: that is how its command makes it again."""
    if not Path(path).is_file():
        return read_points(path)
    try:
        found = scan(Path(path))
    except (NotATableError, DamagedHeaderError):
        return read_points(path)
    if found.damage:
        raise InputError(
            f"{path} is a damaged table ({found.damage[0]}); "
            "to take its first column as it stands, delete its first line"
        )
    by_index = {index: entry.row.x for index, entry in found.intact.items()}
    by_index |= {point.index: exact(point.x, "x") for point in found.header.missing}
    return [by_index[index] for index in sorted(by_index)]
