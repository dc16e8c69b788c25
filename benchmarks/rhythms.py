"""Measure the cycle test, and the cycles that the band finds, on synthetic data."""

import warnings
import zlib
from functools import partial

import numpy as np
import pandas as pd
from common import Line, in_parallel, options, percent, report, seeds, with_error

from modal_interval import analyze_rhythms
from modal_interval._rhythms.cycle_test import judge_cycles
from modal_interval._rhythms.shared_times import units_for_test
from modal_interval._study.study import read_study
from workbench.random_studies import DESIGNS
from workbench.rhythm_cases import (
    at_set_times,
    decline,
    monitor,
    neonates,
    pulse,
    random_null,
    sinusoid,
)

PERIOD = 28
NEAR = 6  # hours between a planted peak and the one that finds it
NULLS = {
    "flat": neonates,
    "steep decline": partial(neonates, curve=decline),
    "growing spread": partial(neonates, kind="growing"),
    "correlated within subjects": partial(neonates, kind="correlated"),
    "a limit that varies": partial(neonates, kind="censored"),
    "one AR(1) series": monitor,
    "one series, AR(1) and white": partial(monitor, kind="with white noise"),
    "one series of counts": partial(monitor, kind="counts"),
    "quadruplicates": partial(at_set_times, correlation=0.95),
} | {f"random study, {name}": partial(random_null, design=name) for name in DESIGNS}
SURGE = "one AR(1) series, a fourfold surge"
CASES = NULLS | {SURGE: partial(monitor, curve=pulse(4, 1000, 60))}


def peaks_anywhere(case: str, repetition: int) -> np.ndarray:
    """Peaks with p < 0.05. No band is fitted: its cycles can only have fewer."""
    rng = np.random.default_rng([zlib.crc32(case.encode()), repetition])
    warnings.simplefilter("ignore")
    hours, y, subjects, censored = CASES[case](rng)
    sample = units_for_test(
        read_study(hours, y, groups=subjects, censored=censored), (24, 24)
    ).sample
    return judge_cycles(sample, np.empty((0, 3)), 24, 499, rng)[1]


def alarms(n_sets: int) -> list[Line]:
    lines = []
    for case in CASES:
        found = in_parallel(peaks_anywhere, [(case, i) for i in seeds(n_sets)], case)
        if case == SURGE:
            share = percent([np.any(np.abs(peaks - 60) <= NEAR) for peaks in found])
            lines.append((case, "power (%)", share, ""))
        else:
            share = percent([len(peaks) > 0 for peaks in found])
            lines.append((case, "false alarms (%)", share, "<= 7.5"))
    return lines


def real_cycles(repetition: int) -> pd.DataFrame:
    """Those with p < 0.05 in a twofold rhythm, beside the true peaks."""
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(repetition)
    first = rng.uniform(0, PERIOD)
    hours, y, infant, _ = neonates(rng, sinusoid(2, PERIOD, first))
    settings = {"n_resamples": 499, "random_state": repetition, "progress": False}
    cycles = analyze_rhythms(hours, y, groups=infant, **settings).cycles
    truth = first + PERIOD * np.round((cycles["peak"] - first) / PERIOD)
    return cycles.assign(truth=truth).query("p_value < 0.05")


def power(n_sets: int) -> list[Line]:
    case = "a twofold rhythm of 28 hours"
    found = in_parallel(real_cycles, [(i,) for i in seeds(n_sets)], case)
    cycles = pd.concat(found)
    data_set = np.repeat(np.arange(n_sets), [len(rows) for rows in found])
    covered = cycles.eval("peak_earliest <= truth <= peak_latest")
    coverage = with_error(np.mean, 100 * covered, units=data_set)
    error = cycles.eval("abs(peak - truth)")
    lengths = cycles.eval("peak_latest - peak_earliest")
    return [
        (case, "power (%)", percent([len(rows) > 0 for rows in found]), ">= 80"),
        (case, "cycles at p < 0.05 per data set", len(cycles) / n_sets, ""),
        (case, "peak time: median error (hours)", error.median(), "< 3"),
        (case, "peak time: coverage (%)", coverage, ">= 90"),
        (case, "peak time: median length (hours)", lengths.median(), ""),
    ]


def main() -> None:
    args = options(__doc__).parse_args()
    n_sets = 3 if args.quick else 200
    lines = [("each case", "data sets", n_sets, ""), *alarms(n_sets)]
    report("rhythms", lines + power(n_sets), args.output)


if __name__ == "__main__":
    main()
