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
from modal_interval.studies._simulate import simulate

__all__ = [
    "DISTRIBUTION_1",
    "DISTRIBUTION_2",
    "Distribution",
    "average_width",
    "coverage_probability",
    "rmse",
    "seattle_rain",
    "simulate",
]
