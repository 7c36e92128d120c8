"""A code's errors against the argument."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from fredprec._plots.canvas import BLUE, GREY, RED, new_figure, set_argument_axis, show_powers_of_ten

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Decimal logarithms. Errors outside these ranges are drawn at their ends, lest they flatten the rest.
_ULP_RANGE, _RELATIVE_RANGE = (-3, 20), (-19, 4)
_DECADES_BELOW_TOLERANCE = 15
_HEIGHT_OF_A_FAULT = 0.22


class Mark(NamedTuple):
    x: float
    # In ULPs, or relative.
    error: float
    absolute: float
    passed: bool
    fault: str | None


def errors_figure(
    marks: Sequence[Mark], in_ulps: bool, limits: tuple[float | None, float | None], title: str, argument: str
) -> Figure:
    """Two panels with a tolerance in `limits` for each, under a strip that places the faults."""
    faults = sorted({mark.fault for mark in marks if mark.fault})
    heights = [_HEIGHT_OF_A_FAULT * (len(faults) + 0.5)] * bool(faults) + [2.8, 1.8]
    figure = new_figure(sum(heights) + 1.2)
    *strip, upper, lower = figure.subplots(len(heights), sharex=True, height_ratios=heights)
    if faults:
        _draw_faults(strip[0], marks, faults)

    sized = [mark for mark in marks if math.isfinite(mark.absolute)]
    _draw_errors(
        upper, sized, [mark.error for mark in sized], _ULP_RANGE if in_ulps else _RELATIVE_RANGE, limits[0]
    )
    upper.set_ylabel("error in ULPs" if in_ulps else "relative error")
    errors = [mark.absolute for mark in sized]
    _draw_errors(lower, sized, errors, _absolute_range(errors, limits[1]), limits[1])
    lower.set_ylabel("absolute error")

    set_argument_axis(lower, [mark.x for mark in marks], argument)
    lines = {line.get_label(): line for axes in (upper, lower) for line in axes.lines}
    if lines:
        handles = list(lines.values())
        figure.legend(handles=handles, loc="outside lower center", ncols=4, fontsize="small", frameon=False)
    figure.suptitle(title, fontsize="medium", wrap=True)
    return figure


def _absolute_range(errors: Sequence[float], limit: float | None) -> tuple[int, int]:
    """All of them, except those so far below a tolerance that they would hide it."""
    powers = [math.log10(error) for error in errors if error] or [0]
    floor = math.log10(limit) - _DECADES_BELOW_TOLERANCE if limit else -math.inf
    return math.floor(max(min(powers), floor)), math.ceil(max(powers))


def _draw_faults(axes: Axes, marks: Sequence[Mark], faults: Sequence[str]) -> None:
    for row, fault in enumerate(faults):
        positions = [mark.x for mark in marks if mark.fault == fault]
        axes.plot(positions, [row] * len(positions), "x", color=RED, markersize=4)
    axes.set_yticks(range(len(faults)), faults, fontsize="small")
    axes.set_ylim(-0.7, len(faults) - 0.3)
    axes.grid(axis="x", alpha=0.3)


def _draw_errors(
    axes: Axes, marks: Sequence[Mark], errors: Sequence[float], span: tuple[int, int], limit: float | None
) -> None:
    low, high = span
    if limit:
        low, high = min(low, math.floor(math.log10(limit)) - 1), max(high, math.ceil(math.log10(limit)))
        axes.axhline(math.log10(limit), color=GREY, linestyle="--", linewidth=1, label="tolerance")
    groups: dict[tuple[bool, str], list[tuple[float, float]]] = {}
    for mark, error in zip(marks, errors, strict=True):
        power = math.log10(error) if error else -math.inf
        shape = "v" if power < low else "^" if power > high else "o"
        groups.setdefault((mark.passed, shape), []).append((mark.x, min(max(power, low), high)))
    for (passed, shape), points in sorted(groups.items()):
        label = ("passes" if passed else "fails") + {
            "o": "",
            "v": ", below the scale",
            "^": ", above the scale",
        }[shape]
        axes.plot(*zip(*points, strict=True), shape, color=BLUE if passed else RED, markersize=3, label=label)
    show_powers_of_ten(axes)
    axes.grid(alpha=0.3)
