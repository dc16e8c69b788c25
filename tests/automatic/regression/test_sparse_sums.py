"""The sparse sums over rows and subjects equal the plain dense ones."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from modal_interval._automatic.regression.adjusting import further_terms
from modal_interval._automatic.regression.curves import LOCATION, LOG_SCALE
from modal_interval._automatic.regression.design import Design
from modal_interval._automatic.regression.grid import Grid
from modal_interval._automatic.regression.spacing import plain_warp
from modal_interval._automatic.regression.subjects import RepeatedMeasures
from modal_interval._study.study import read_study

N_ROWS, N_SUBJECTS = 12_000, 6_000  # more subjects than are summed at once


def design_with(n_sites, rng):
    x = pd.DataFrame(
        {
            "age": rng.random(N_ROWS),
            "site": pd.Categorical(rng.integers(n_sites, size=N_ROWS)),
            "sex": rng.choice(["F", "M"], N_ROWS),
        }
    )
    sample = read_study(x, rng.random(N_ROWS), adjust=["site", "sex"]).sample
    grid = Grid((plain_warp(sample.x, sample.spans[0]),), 100)
    further = further_terms(sample, grid)
    curves = {
        "location": LOCATION.terms(grid) + further["location"],
        "log scale": LOG_SCALE.terms(grid) + further["log scale"],
        "skew": (),
    }
    return Design(curves, grid, sample.x, sample.further)


@pytest.mark.parametrize("n_sites, is_sparse", [(3, False), (200, True)])
def test_sums_of_outer_products(n_sites, is_sparse):
    rng = np.random.default_rng(0)
    design = design_with(n_sites, rng)
    assert design.is_sparse == is_sparse
    scores = rng.normal(size=(3, N_ROWS))
    pairs = zip(scores, design.columns, strict=True)
    by_row = np.hstack([score[:, None] * (design.rows @ each) for score, each in pairs])
    assert np.allclose(design.outer_products(scores), by_row.T @ by_row)

    subject = np.arange(N_ROWS) % N_SUBJECTS
    members = sparse.csr_array((np.ones(N_ROWS), (subject, np.arange(N_ROWS))))
    by_subject = members @ by_row
    gram = RepeatedMeasures(subject).gram(design, scores)
    assert np.allclose(gram, by_subject.T @ by_subject)
