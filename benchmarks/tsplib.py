"""The benchmark instances in ../shared/data/tsplib, as problems for the solvers."""

import csv
import itertools
import math
from dataclasses import dataclass

import numpy as np

from benchmarks.problems import closed_routes
from benchmarks.shared_data import SHARED_DATA
from georoute.core.arrays import Floats
from georoute.solve.model.metric import PLANE_NEAREST, PLANE_UP, Metric, matrix_metric
from georoute.solve.model.problem import Problem

_ROUNDING = {"EUC_2D": PLANE_NEAREST, "CEIL_2D": PLANE_UP}
_TSPLIB_PI, _TSPLIB_RADIUS = 3.141592, 6378.388


@dataclass(frozen=True)
class Instance:
    """A tour of points on a plane. `kind` is TSPLIB's edge weight type."""

    name: str
    size: int
    kind: str
    best_known: int

    def points(self) -> Floats:
        """The n-by-2 coordinates, in file order."""
        with (SHARED_DATA / "tsplib" / f"{self.name}.tsp").open(encoding="latin-1") as lines:
            section = itertools.dropwhile(lambda line: "NODE_COORD_SECTION" not in line, lines)
            return np.loadtxt(section, skiprows=1, max_rows=self.size, usecols=(1, 2))

    def problem(self, shuffle_seed: int | None = None) -> Problem:
        """The closed tour with TSPLIB's rounding. Shuffle it where file order may be a hint."""
        points = self.points()
        if shuffle_seed is not None:
            points = np.random.default_rng(shuffle_seed).permutation(points)
        return closed_routes(points, kind=_ROUNDING[self.kind])


def table_rows(name: str) -> list[dict[str, str]]:
    """The rows of one of the folder's CSV files. Exits with the reason if it is absent."""
    path = SHARED_DATA / "tsplib" / name
    if not path.is_file():
        raise SystemExit(f"This benchmark needs the reference data, and {path} is absent.")
    with path.open(newline="", encoding="utf-8") as lines:
        return list(csv.DictReader(lines))


def instances() -> list[Instance]:
    """Every EUC_2D and CEIL_2D instance, in the order of optima.csv."""
    return [
        Instance(row["name"], int(row["sites"]), row["edge_weight_type"], int(row["best_known"]))
        for row in table_rows("optima.csv")
        if row["edge_weight_type"] in _ROUNDING
    ]


def matrix_of(name: str, kind: str) -> Metric:
    """The legs of an instance that is ATT, GEO or a lower triangle, as TSPLIB defines them."""
    text = (SHARED_DATA / "tsplib" / f"{name}.tsp").read_text(encoding="latin-1")
    numbers = np.array(text.partition("_SECTION")[2].partition("EOF")[0].split(), float)
    if kind == "EXPLICIT":
        legs = np.zeros((math.isqrt(2 * len(numbers)),) * 2)
        legs[np.tril_indices(len(legs))] = numbers
        return matrix_metric(legs + legs.T)
    points = numbers.reshape(-1, 3)[:, 1:]
    if kind == "ATT":
        return matrix_metric(np.ceil(np.sqrt(((points[:, None] - points) ** 2).sum(axis=2) / 10)))
    assert kind == "GEO"
    minutes, degrees = np.modf(points)
    lat, lon = (_TSPLIB_PI * (degrees + minutes * 5 / 3) / 180).T[:, :, None]
    cosines = np.sin(lat) * np.sin(lat.T) + np.cos(lat) * np.cos(lat.T) * np.cos(lon - lon.T)
    legs = np.floor(_TSPLIB_RADIUS * np.arccos(cosines.clip(-1, 1)) + 1)
    return matrix_metric(legs - np.diag(legs.diagonal()))
