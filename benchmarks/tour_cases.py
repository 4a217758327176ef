"""The tours that are benchmarked, in groups, each with its time limit."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.problems import closed_routes
from benchmarks.towns import positions_of, towns_in
from benchmarks.tsplib import instances
from georoute.core.arrays import Floats
from georoute.solve.model.metric import GLOBE
from georoute.solve.model.problem import Problem
from georoute.travel.straight import earth_centred

_LARGE_SECONDS = {"usa13509": 15, "sw24978": 25, "ch71009": 60, "mona-lisa100K": 60}
_REGIONS = {
    "Greece": "GR",
    "Indonesia": "ID",
    "Japan": "JP",
    "Chile": "CL",
    "Caribbean": "CU JM HT DO PR BS TT BB GP MQ LC VC GD AG DM KN",
    "Pacific": "FJ WS TO VU SB NC PF KI FM MH PW NZ PG",
}
_MOST_TOWNS = 1_500


class Case(NamedTuple):
    name: str
    size: int
    seconds: float
    best_known: float | None
    problem: Callable[[int], Problem]
    """Takes a seed, which shuffles the sites."""


def random_tour(size: int) -> Problem:
    """Uniform points in a square."""
    points = np.random.default_rng(0).uniform(0, 1e6, (size, 2))
    return closed_routes(points)


def library_cases(least: int, most: int, seconds: float) -> list[Case]:
    return [
        Case(instance.name, instance.size, seconds, instance.best_known, instance.problem)
        for instance in instances()
        if least <= instance.size <= most
    ]


def large_cases() -> list[Case]:
    return [
        case._replace(seconds=_LARGE_SECONDS[case.name])
        for case in library_cases(6_001, 100_000, 0)
        if case.name in _LARGE_SECONDS
    ]


def towns(countries: str, count: int) -> Floats:
    """The most populous towns of these countries, largest first, in earth-centred metres."""
    return earth_centred(positions_of(towns_in(countries)[:count]))


def town_cases() -> list[Case]:
    """The most populous towns of regions that are all islands, coast or clusters."""
    regions = {name: towns(codes, _MOST_TOWNS) for name, codes in _REGIONS.items()}
    return [
        Case(name, len(points), 3, None, partial(_globe_tour, points))
        for name, points in regions.items()
    ]


def _globe_tour(points: Floats, seed: int) -> Problem:
    return closed_routes(np.random.default_rng(seed).permutation(points), kind=GLOBE)
