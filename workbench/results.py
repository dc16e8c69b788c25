"""The benchmarks' stored results, and the chart in which the book shows them."""

from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from modal_interval._plots.style import BLUE, GREEN, GREY, INK, VERMILION

FOLDER = Path(__file__).resolve().parent.parent / "nbs" / "results"
_LOOKS = (BLUE, "o"), (VERMILION, "s"), (GREEN, "^")
_RATIO_TICKS = np.array([0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10])
_INCHES_PER_ROW = 0.2


def results(name: str, column: str = "value") -> pd.DataFrame:
    """A row for each case of one benchmark, and a column for each measure.

    The `column` "error" gives the standard errors, where the benchmark has them.
    """
    lines = pd.read_csv(FOLDER / f"{name}.csv").dropna(subset="value")
    lines = lines.reindex(columns=["case", "measure", column])
    table = lines.pivot(index="case", columns="measure", values=column)
    table = table.loc[lines["case"].unique(), lines["measure"].unique()]
    return table.rename_axis(index=None, columns=None)


def shown(table: pd.DataFrame, form: str = ".2f") -> pd.DataFrame:
    """The table as text, without its empty rows."""
    filled = table.dropna(how="all")
    return filled.map(lambda value: format(value, form), na_action="ignore").fillna("")


def dot_chart(
    name: str,
    measures: dict[str, str],
    label: str,
    *,
    line: float | None = None,
    log: bool = False,
    cases: Callable[[str], str | None] = str,
) -> Axes:
    """A line of dots for each case of a benchmark, with 95% intervals.

    `measures` has the legend's name for each measure. `line` is the value to compare
    with, such as a ratio of 1. `cases` gives each case its label, or None to omit it.
    A `label` that ends in "(%)" is of shares, whose intervals stop at 0 and 100.
    """
    table = results(name)[list(measures)].dropna(how="all")
    table = table.loc[[case for case in table.index if cases(case)]]
    margins = 1.96 * results(name, "error").loc[table.index].fillna(0)
    below, above = margins, margins
    if label.endswith("(%)"):
        below, above = margins.clip(upper=table), margins.clip(upper=100 - table)
    height = _INCHES_PER_ROW * (1 + (len(measures) - 1) / 4)
    _, ax = plt.subplots(figsize=(7.5, 1.0 + height * len(table)))
    rows = np.arange(len(table))
    for place, (measure, text) in enumerate(measures.items()):
        color, marker = _LOOKS[place]
        offset = (place - (len(measures) - 1) / 2) / (len(measures) + 1)
        look = {"color": color, "marker": marker, "ms": 4, "ls": "", "lw": 1}
        bars = below[measure], above[measure]
        ax.errorbar(table[measure], rows + offset, xerr=bars, label=text, **look)
    if line is not None:
        ax.axvline(line, color=INK, ls=":", lw=1)
    if log:
        ax.set_xscale("log")
        low, high = ax.get_xlim()
        ticks = _RATIO_TICKS[(low <= _RATIO_TICKS) & (high >= _RATIO_TICKS)]
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        ax.xaxis.set_minor_locator(NullLocator())
    ax.set_yticks(rows, table.index.map(cases), fontsize=8.5)
    ax.set(xlabel=label, ylim=(len(table) - 0.5, -0.5))
    ax.grid(axis="y", color=GREY, alpha=0.25, lw=0.6, ls="-")
    if len(table.columns) > 1:
        ax.figure.legend(loc="outside upper right", ncols=len(table.columns))
    return ax
