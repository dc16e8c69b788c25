"""Example data, the paper's simulations, and the pieces of its rhythm analysis."""

from modal_interval.studies._datasets import seattle_rain

__all__ = ["seattle_rain"]
