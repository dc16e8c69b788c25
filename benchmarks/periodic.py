"""Measure periodic_rhythm's false alarms, power and intervals on synthetic data."""

import warnings
import zlib
from functools import partial

import numpy as np
from common import Line, in_parallel, options, percent, report, seeds, with_error
from scipy.stats import lognorm, ttest_ind

from modal_interval import periodic_rhythm, shortest_interval
from modal_interval._rhythms.one_group import read_group, search_group
from modal_interval._rhythms.steadiness import warn_of_flat_stretches
from modal_interval._study.hours import from_own_first_cycle
from modal_interval._study.study import read_study
from modal_interval.studies._neonatal_design import BETWEEN_SD, WITHIN_SD
from workbench.random_studies import DESIGNS
from workbench.rhythm_cases import (
    Data,
    at_set_times,
    cosinor,
    decline,
    enrolled_in_turn,
    lomb_scargle,
    monitor,
    neonates,
    pulse,
    random_null,
    sinusoid,
)

# The true period, and what the analysis is told.
TASKS = {"24 h given": (24, (24, 24)), "28 h searched": (28, (20, 30))}
N_RESAMPLES = 499
NULLS = {
    "flat": neonates,
    "steep trend": partial(neonates, curve=decline),
    "growing spread": partial(neonates, kind="growing"),
    "correlated within subjects": partial(neonates, kind="correlated"),
    "one AR(1) series": monitor,
    "a rhythm of 7 hours": partial(neonates, curve=sinusoid(2, 7, 1)),
}
OTHER_NULLS = {
    "two days per subject": partial(neonates, kind="staggered"),
    "a limit that varies": partial(neonates, kind="censored"),
    "a twofold step": partial(neonates, curve=lambda t: np.log(2) * (t > 130)),
    "one series, AR(1) and white": partial(monitor, kind="with white noise"),
    "one series of counts": partial(monitor, kind="counts"),
    "a rhythm of 6 hours": partial(neonates, curve=sinusoid(2, 6, 1)),
    "a weak rhythm of 12 hours": partial(neonates, curve=sinusoid(1.25, 12, 1)),
    "one series, a pulse every 8 hours": partial(monitor, curve=pulse(2, 8, 1, 1)),
    "quadruplicates": partial(at_set_times, correlation=0.95),
    "three animals at four times": partial(at_set_times, n_times=4, step=6, size=3),
    "enrolled in turn": enrolled_in_turn,
} | {f"random study, {name}": partial(random_null, design=name) for name in DESIGNS}
WAVES = {  # the design, the wave, its size, and the kind of noise
    "sinusoid 1.15": (neonates, sinusoid, 1.15, "normal"),
    "sinusoid 1.25": (neonates, sinusoid, 1.25, "normal"),
    "sinusoid 1.5": (neonates, sinusoid, 1.5, "normal"),
    "narrow pulse 1.35": (neonates, pulse, 1.35, "normal"),
    "heavy tails, sinusoid 1.25": (neonates, sinusoid, 1.25, "heavy"),
    "narrow pulse 2": (neonates, pulse, 2, "normal"),
    "one AR(1) series, sinusoid 1.7": (monitor, sinusoid, 1.7, "plain"),
}
POWER_CASES = list(WAVES)[:5]
INTERVAL_CASES = [
    ("sinusoid 1.25", "24 h given"),
    ("sinusoid 1.5", "28 h searched"),
    ("narrow pulse 2", "24 h given"),
    ("one AR(1) series, sinusoid 1.7", "28 h searched"),
]


def draw(case: str, task: str, repetition: int) -> tuple[Data, float]:
    """A data set, and the time of its first peak."""
    rng = np.random.default_rng([zlib.crc32((case + task).encode()), repetition])
    period = TASKS[task][0]
    peak = rng.uniform(0, period)
    if case not in WAVES:
        return (NULLS | OTHER_NULLS)[case](rng), peak
    design, wave, fold, kind = WAVES[case]
    return design(rng, wave(fold, period, peak), kind), peak


def our_p_value(data: Data, periods: tuple[float, float], seed: int) -> float:
    """The first step of periodic_rhythm, with its warnings and with no band."""
    study = read_study(data.hours, data.y, groups=data.groups, censored=data.censored)
    warn_of_flat_stretches(study, periods[0])
    study = from_own_first_cycle(study, periods, "numbers")
    bundles = study.sample.bundles(np.random.default_rng(seed))
    group = read_group(study, bundles, periods, N_RESAMPLES)
    return search_group(group, N_RESAMPLES, seed, int).p_value


def is_warned_of(case: str, repetition: int) -> bool:
    """Whether a steady rhythm of the period asked for gets any warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        our_p_value(draw(case, "24 h given", repetition)[0], (24, 24), repetition)
    return bool(caught)


def needless_warnings(case: str, n_sets: int) -> list[Line]:
    warned = in_parallel(is_warned_of, [(case, i) for i in seeds(n_sets)], case)
    return [(f"{case}; 24 h given", "any warning (%)", percent(warned), "< 5")]


def p_values(case: str, task: str, repetition: int) -> list[float]:
    """Ours and the peers'."""
    warnings.simplefilter("ignore")
    data, periods = draw(case, task, repetition)[0], TASKS[task][1]
    ours = our_p_value(data, periods, repetition)
    return [ours, cosinor(data, periods), lomb_scargle(data, periods)]


def lead(rejected: np.ndarray) -> float:
    """Our power minus the best peer's, from rows of verdicts with ours first."""
    ours, *peers = 100 * rejected.mean(axis=0)
    return ours - max(peers)


def alarms_and_power(case: str, task: str, n_sets: int) -> list[Line]:
    tasks = [(case, task, i) for i in seeds(n_sets)]
    name = f"{case}; {task}"
    rejected = np.array(in_parallel(p_values, tasks, name)) <= 0.05
    shares = [percent(verdicts) for verdicts in rejected.T]
    what = "power (%)" if case in WAVES else "false alarms (%)"
    lines = [
        (name, what, shares[0], "" if case in WAVES else "<= 7.5"),
        (name, f"{what}, cosinor", shares[1], ""),
        (name, f"{what}, Lomb-Scargle", shares[2], ""),
    ]
    if case in WAVES:
        target = ">= -10" if case.startswith("sinusoid") else ">= 0.1"
        measure = "lead over the better peer, in percentage points"
        lines.append((name, measure, with_error(lead, rejected), target))
    return lines


def covered(case: str, task: str, repetition: int) -> dict[str, tuple[bool, float]]:
    """For each estimate, whether its interval holds the truth, and its length."""
    warnings.simplefilter("ignore")
    (hours, y, groups, _), peak = draw(case, task, repetition)
    (period, told), (_, wave, fold, _) = TASKS[task], WAVES[case]
    settings = {"n_resamples": 99, "random_state": repetition, "progress": False}
    table = periodic_rhythm(hours, y, told, groups=groups, **settings).estimates
    sd, scale = (
        (np.hypot(BETWEEN_SD, WITHIN_SD), 3) if groups is not None else (0.2, 100)
    )
    middle = np.mean(shortest_interval(lognorm(sd, scale=scale)))
    middle *= np.exp(wave(fold, period, peak)(np.linspace(0, period, 1000)))
    peak += period * np.round((table.loc["peak_time", "estimate"] - peak) / period)
    truths = {
        "peak_time": peak,
        "level": middle.mean(),
        "amplitude": np.ptp(middle) / 2,
    }
    if told[0] < told[1]:
        truths["period"] = period
    ends = table[["low", "high"]].T
    return {
        name: (ends[name]["low"] <= truth <= ends[name]["high"], np.ptp(ends[name]))
        for name, truth in truths.items()
    }


def intervals(case: str, task: str, n_sets: int) -> list[Line]:
    name, lines = f"{case}; {task}", []
    runs = in_parallel(covered, [(case, task, i) for i in seeds(n_sets)], name)
    for estimate in runs[0]:
        holds, lengths = np.transpose([run[estimate] for run in runs])
        target = ">= 90" if estimate in ("peak_time", "period") else ">= 85"
        lines.append((name, f"{estimate}: coverage (%)", percent(holds), target))
        lines.append((name, f"{estimate}: median length", np.median(lengths), ""))
    return lines


def differences(repetition: int) -> np.ndarray:
    """The p-values for 11 infants against 22, all with the same twofold wave."""
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(repetition)
    hours, y, infant, _ = neonates(rng, sinusoid(2, 24, 8))
    settings = {"n_resamples": 99, "random_state": repetition, "progress": False}
    result = periodic_rhythm(hours, y, groups=infant, by=infant < 11, **settings)
    return result.differences.to_numpy()


def detections(repetition: int) -> list[float]:
    """Our p-values for amplitude and level, and a population-mean cosinor's.

    Two arms of ten subjects follow sinusoids that differ in both.
    """
    warnings.simplefilter("ignore")
    rng, hours = np.random.default_rng([1, repetition]), np.arange(0, 48, 2.0)
    arm, angles = np.arange(20) // 10, 2 * np.pi * hours / 24
    levels = 10 + 0.7 * arm + 0.5 * rng.normal(size=20)
    y = levels[:, None] + np.outer(2 + 0.35 * arm, np.cos(angles - 2))
    y += rng.normal(size=y.shape)
    subject = np.repeat(np.arange(20), len(hours))
    settings = {"n_resamples": 99, "random_state": repetition, "progress": False}
    ours = periodic_rhythm(
        np.tile(hours, 20), y.ravel(), groups=subject, by=arm[subject], **settings
    ).differences
    waves = (y @ np.exp(1j * angles)).reshape(2, 10)
    amplitudes = np.real(waves * np.exp(-1j * np.angle(waves.sum(axis=1)))[:, None])
    means = y.mean(axis=1).reshape(2, 10)
    peer = [ttest_ind(*each).pvalue for each in (amplitudes, means)]
    return [ours["amplitude"], ours["level"], *peer]


def comparisons(n_sets: int) -> list[Line]:
    name, tasks = "two groups with the same wave", [(i,) for i in seeds(n_sets)]
    rejected = np.array(in_parallel(differences, tasks, name)) <= 0.05
    lines: list[Line] = [
        (name, f"{what}: false alarms (%)", percent(rejected[:, column]), "<= 7.5")
        for column, what in enumerate(["amplitude", "peak_time", "level"])
    ]
    name = "two groups with different sinusoids"
    rejected = np.array(in_parallel(detections, tasks, name)) <= 0.05
    for column, what in enumerate(["amplitude", "level"]):
        both = rejected[:, column::2]  # ours and the cosinor's
        measure = f"{what}: power minus the cosinor's, in percentage points"
        lines.append((name, f"{what}: power (%)", percent(both[:, 0]), ""))
        lines.append((name, measure, with_error(lead, both), ">= -10"))
    return lines


def main() -> None:
    args = options(__doc__).parse_args()
    n_sets = 3 if args.quick else 200
    lines: list[Line] = [("each test", "data sets", n_sets, "")]
    for task in TASKS:
        is_given = "given" in task
        for case in [*NULLS, *(OTHER_NULLS if is_given else ()), *POWER_CASES]:
            lines += alarms_and_power(case, task, n_sets)
    for case in WAVES:
        lines += needless_warnings(case, n_sets)
    for case, task in INTERVAL_CASES:
        lines += intervals(case, task, n_sets)
    report("periodic", lines + comparisons(n_sets), args.output)


if __name__ == "__main__":
    main()
