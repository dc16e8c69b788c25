"""Fits with hundreds of sites, and a subject's own band; synthetic data."""

import time
import warnings

import numpy as np
import pandas as pd
from common import Line, options, peak_gigabytes, report

from modal_interval import ModalIntervalRegressor
from modal_interval._band.adapting import own_results
from modal_interval._estimators.base import fitted_band, new_rows
from workbench.follow_up import trial


def seconds(function, *arguments, repeats: int = 1) -> float:
    warnings.simplefilter("ignore")
    start = time.process_time()
    for _ in range(repeats):
        function(*arguments)
    return (time.process_time() - start) / repeats


def fit_seconds(
    n: int, n_sites: int, n_subjects: int | None, subjects_move: bool, adjust: list[str]
) -> float:
    rng = np.random.default_rng(0)
    subject = rng.integers(n_subjects, size=n) if n_subjects else np.arange(n)
    site, sex = (
        rng.integers(n_sites, size=n)[np.arange(n) if subjects_move else subject],
        rng.choice(["F", "M"], n)[subject],
    )
    age = rng.uniform(20, 75, n)[subject] + 5 * rng.random(n)
    noise = 0.2 * (rng.normal(size=n)[subject] + rng.normal(size=n))
    y = np.exp(
        age / 80 + 0.2 * (sex == "M") + rng.normal(0, 0.15, n_sites)[site] + noise
    )
    x = pd.DataFrame({"age": age, "sex": sex, "site": pd.Categorical(site)})[
        ["age", *adjust]
    ]
    return seconds(
        ModalIntervalRegressor(adjust=adjust).fit,
        x,
        y,
        None,
        subject if n_subjects else None,
    )


if __name__ == "__main__":
    arguments, lines = options(__doc__).parse_args(), list[Line]()
    sizes = {
        "20,000 rows, 498 sites": (20_000, 498, None, False),
        "100,000 rows, 30,000 subjects, 200 sites": (100_000, 200, 30_000, False),
        "the same, with each visit at a random site": (100_000, 200, 30_000, True),
    }
    for case, size in list(sizes.items())[: 1 if arguments.quick else None]:
        lines.append(
            (
                case,
                "peak memory (GB)",
                peak_gigabytes(fit_seconds, *size, ["sex", "site"]),
                "",
            )
        )
        ours = fit_seconds(*size, ["sex", "site"])
        lines += [
            (case, "seconds", ours, ""),
            (case, "time / the peer's", ours / fit_seconds(*size, ["sex"]), ""),
        ]

    rows, model = trial(0), ModalIntervalRegressor()
    fit = seconds(model.fit, rows["week"], rows["y"], None, rows["id"], repeats=3)
    own = seconds(model.for_subject, rows["week"][:4], rows["y"][:4], repeats=50)
    lines.append(
        ("for_subject, beside a fit", "time / the peer's", own / fit, "<= 0.02")
    )
    times = []
    for new in trial(1, 1500), trial(1, 15_000):
        sample = new_rows(model, new["week"], new["y"], groups=new["id"])
        times.append(seconds(own_results, fitted_band(model), sample, [0.5]))
    lines.append(
        (
            "own bands of 105,000 rows, beside a tenth",
            "time / the peer's",
            times[1] / times[0],
            "<= 12",
        )
    )
    report("speed_levels", lines, arguments.output)
