"""Which tables ship, and the page of critical values and moments that is drawn from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from fredprec._numbers.exact import exact
from fredprec.tables._read import read_table

SUMMARY = "critical-values.md"

_LAWS = ("F1", "F2", "F4")
_LEVELS = (
    "0.5",
    "0.2",
    "0.1",
    "0.05",
    "0.025",
    "0.01",
    "0.005",
    "0.001",
    "1e-4",
    "1e-5",
    "1e-6",
    "5e-8",
    "1e-10",
)
_SUMMARY_DIGITS = 16


@dataclass(frozen=True)
class Shipped:
    grid: str | None = None
    points: tuple[str, ...] | None = None
    digits: int = 50


# The step is 1/16 until the value has underflowed in binary64.
SHIPPED: Mapping[str, Shipped] = {
    "E2": Shipped("0:25:1/16,25:100:1/2"),
    "E2.log": Shipped("0:100:1/16"),
    "F2": Shipped("-60:-21:1/2,-21:10:1/16"),
    "F2.logcdf": Shipped("-60:10:1/16"),
    "F2.sf": Shipped("0:68:1/16,68:200:1/2"),
    "F2.logsf": Shipped("0:200:1/16"),
    "F2.pdf": Shipped("-60:-21:1,-21:68:1/16,68:200:1"),
    "F1": Shipped("-40:-26:1/2,-26:16:1/16"),
    "F1.sf": Shipped("0:108:1/16,108:200:1"),
    "F1.pdf": Shipped("-40:-26:1,-26:108:1/16,108:200:1"),
    "F4": Shipped("-28:-19:1/2,-19:10:1/16"),
    "F4.sf": Shipped("0:48:1/16,48:200:1"),
    "F4.pdf": Shipped("-28:-19:1,-19:48:1/16,48:200:1"),
    **{f"{law}.{inverse}": Shipped(points=_LEVELS) for law in _LAWS for inverse in ("ppf", "isf")},
    **{f"{law}.moments": Shipped("1:4:1", digits=30) for law in _LAWS},
    "airy2.cov": Shipped("0:100:0.1", digits=12),
    "airy1.cov": Shipped("0:2.5:0.025", digits=12),
}


def summary_sources() -> list[str]:
    return [f"{law}.{member}" for law in _LAWS for member in ("ppf", "isf", "moments")]


def summary_text(folder: Path) -> str:
    moments = {"1": "mean", "2": "variance", "3": "skewness", "4": "excess kurtosis"}
    levels = {p: p for p in _LEVELS}
    lines = [
        "# Critical values and moments of the Tracy–Widom laws",
        "",
        f"Each figure is a proved value from the table that heads its column, to {_SUMMARY_DIGITS} digits.",
        "F₄ is in the classical scaling; multiply its critical values by √2 for RMTstat's.",
        "`scripts/build_tables.py` writes this page.",
        *_section(folder, "Upper critical values: P(X > s) = p", "isf", "p", levels),
        *_section(folder, "Lower critical values: P(X ≤ s) = p", "ppf", "p", levels),
        *_section(folder, "Moments", "moments", "", moments),
    ]
    return "\n".join(lines) + "\n"


def _section(folder: Path, title: str, member: str, corner: str, labels: Mapping[str, str]) -> Iterator[str]:
    names = [f"{law}.{member}.csv" for law in _LAWS]
    tables = [{row.x: row.value for row in read_table(folder / name).rows} for name in names]
    yield from ("", f"## {title}", "")
    yield f"| {corner} | " + " | ".join(f"[{name[:-4]}]({name})" for name in names) + " |"
    yield "|---|" + "---:|" * len(names)
    for x, label in labels.items():
        yield f"| {label} | " + " | ".join(_shortened(values[exact(x)]) for values in tables) + " |"


def _shortened(value: str) -> str:
    # Rounding twice is rounding once, unless the first left an exact tie.
    rest = "".join(map(str, Decimal(value).as_tuple().digits[_SUMMARY_DIGITS:]))
    return value if rest.rstrip("0") == "5" else format(Decimal(value), f".{_SUMMARY_DIGITS}g")
