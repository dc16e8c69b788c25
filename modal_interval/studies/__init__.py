"""Example data, the paper's simulations, and the pieces of its rhythm analysis."""

from modal_interval.studies._datasets import seattle_rain
from modal_interval.studies._distributions import (
    DISTRIBUTION_1,
    DISTRIBUTION_2,
    Distribution,
    average_width,
    coverage_probability,
    rmse,
)
from modal_interval.studies._neonatal import postnatal_hours, synthetic_neonates
from modal_interval.studies._neonatal_design import NEONATAL_SPAN
from modal_interval.studies._simulate import simulate

__all__ = [
    "DISTRIBUTION_1",
    "DISTRIBUTION_2",
    "Distribution",
    "NEONATAL_SPAN",
    "average_width",
    "coverage_probability",
    "postnatal_hours",
    "rmse",
    "seattle_rain",
    "simulate",
    "synthetic_neonates",
]
