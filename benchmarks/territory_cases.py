"""The lists on which territories are measured, and the baseline: cluster first, route second."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array, vstack
from scipy.spatial.distance import cdist

import georoute
from benchmarks.shared_data import SHARED_DATA
from benchmarks.towns import MONTERREY, positions_of, towns_in
from georoute.core.arrays import Floats, Ints
from georoute.solve.control import Control
from georoute.solve.model.metric import GLOBE, leg_costs, point_metric
from georoute.solve.ordering import reordered
from georoute.solve.territories.measures import centres_of, overlap, spread
from georoute.travel.projection import project
from georoute.travel.straight import earth_centred

FILES = {
    "monterrey": MONTERREY,
    "berlin": SHARED_DATA / "hours" / "berlin_pharmacies.csv",
    "madrid": SHARED_DATA / "hours" / "madrid_fuel_stations.csv",
}
COUNTRIES = {"germany": ("DE", 1_500), "mexico": ("MX", 1_000), "poland": ("PL", 600)}
"""The largest towns of each. The base is the largest of all."""
PEOPLE = {
    "monterrey": (5, 12),
    "berlin": (8, 20),
    "madrid": (10, 25),
    "germany": (30,),
    "mexico": (15,),
    "poland": (6,),
}
_STARTS = 3
_MOST_ITERATIONS = 30


class Measures(NamedTuple):
    length: float
    spread: float
    overlap: float


def stop_bounds(stops: int, people: int) -> tuple[int, int]:
    """The even share, within 20%."""
    return -(-4 * stops // (5 * people)), 6 * stops // (5 * people)


@cache
def positions(name: str) -> Floats:
    """Longitudes and latitudes, the base first. A city's base is its most central site."""
    if name in COUNTRIES:
        code, count = COUNTRIES[name]
        return positions_of(towns_in(code, 5_000)[:count])
    lonlat: Floats = georoute.read_sites(FILES[name]).get_coordinates().to_numpy()
    base = np.linalg.norm(lonlat - lonlat.mean(axis=0), axis=1).argmin()
    return np.roll(lonlat, -base, axis=0)


def many_stores(count: int) -> Floats:
    """Stores scattered about Germany's towns, in proportion to their people."""
    towns = towns_in("DE", 5_000)
    people = np.array([town["population"] for town in towns], np.float64)
    random = np.random.default_rng(0)
    homes = random.choice(len(towns), count, p=people / people.sum())
    centres = positions_of(towns)[homes]
    return centres + random.normal(size=(count, 2)) * np.sqrt(people[homes, None]) / 25_000


def baseline(lonlat: Floats, people: int, effort: float = 1.0) -> Measures:
    """Balanced k-means, the most compact of three starts, and then a tour of each cell."""
    plane = project(lonlat)[0][1:]
    _, owners = min(_balanced_k_means(plane, people), key=lambda found: found[0])
    metric = point_metric(earth_centred(lonlat), GLOBE)
    cells = [np.array([0, *np.flatnonzero(owners == one) + 1, 0]) for one in range(people)]
    paths = reordered(cells, metric, Control(effort=effort))
    length = sum(float(leg_costs(metric, path[:-1], path[1:]).sum()) for path in paths)
    return Measures(length, spread(plane, owners), overlap(plane, owners))


def _balanced_k_means(plane: Floats, people: int) -> Iterator[tuple[float, Ints]]:
    """The sum of squares and the owners that each start ends with."""
    count, (least, most) = len(plane), stop_bounds(len(plane), people)
    columns, ones = np.arange(count * people), np.ones(count * people)
    once, loads = (coo_array((ones, (rows, columns))) for rows in np.divmod(columns, people))
    for seed in range(_STARTS):
        centres = plane[np.random.default_rng(seed).choice(count, people, replace=False)]
        owners = np.zeros(count, np.int64)
        for _ in range(_MOST_ITERATIONS):
            squares, before = cdist(plane, centres, "sqeuclidean"), owners
            shares = linprog(
                (squares / squares.mean()).ravel(),
                vstack([loads, -loads]),
                np.repeat([most, -least], people),
                once,
                np.ones(count),
                method="highs-ds",
            ).x
            owners = shares.reshape(count, people).argmax(axis=1)
            centres = centres_of(plane, owners, people)
            if np.array_equal(before, owners):
                break
        yield float(((plane - centres[owners]) ** 2).sum()), owners
