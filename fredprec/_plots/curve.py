"""A quantity against its argument."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fredprec._plots.canvas import BLUE, GREY, new_figure, set_argument_axis, show_powers_of_ten

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_DOUBLE = math.log10(math.ulp(0))
_LEAST_LINEAR = -250
_MOST_MARKERS = 80


def curve_figure(
    points: Sequence[tuple[float, float]], is_logarithmic: bool, title: str, argument: str, meaning: str
) -> Figure:
    """If `is_logarithmic`, the heights are decimal logarithms. A NaN leaves a gap."""
    figure = new_figure(4.8)
    axes = figure.add_subplot()
    positions, heights = zip(*points, strict=True)
    finite = list(filter(math.isfinite, heights))
    # Within one decade a log scale would have no ticks to read.
    if is_logarithmic and max(finite) - min(finite) < 1 and min(finite) > _LEAST_LINEAR:
        is_logarithmic, heights = False, tuple(10**height for height in heights)
    axes.plot(positions, heights, color=BLUE, marker="." if len(points) <= _MOST_MARKERS else "")
    if is_logarithmic:
        show_powers_of_ten(axes)
        low, high = axes.get_ylim()
        if low < _LEAST_DOUBLE:
            axes.axhspan(low, _LEAST_DOUBLE, color=GREY, alpha=0.12, linewidth=0, label="below every double")
            axes.set_ylim(low, high)
            axes.legend(loc="best")
    set_argument_axis(axes, positions, argument)
    axes.set_ylabel(title.partition(":")[0])
    axes.grid(alpha=0.3)
    axes.set_title(meaning, fontsize="small", color=GREY, wrap=True)
    figure.suptitle(title)
    return figure
