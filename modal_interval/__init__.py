"""Where data are most concentrated: the shortest interval that holds a share of y, along x."""

from modal_interval._edges.tables import read_table
from modal_interval._estimators.automatic import ModalIntervalRegressor
from modal_interval._estimators.paper import KDEMIR, BinMIR, KDEInterval
from modal_interval._estimators.univariate import shortest_interval
from modal_interval.studies._rhythm_rule import find_rhythms
from modal_interval.studies._rhythm_test import analyze_rhythms

__all__ = [
    "BinMIR",
    "KDEInterval",
    "KDEMIR",
    "ModalIntervalRegressor",
    "analyze_rhythms",
    "find_rhythms",
    "read_table",
    "shortest_interval",
]
