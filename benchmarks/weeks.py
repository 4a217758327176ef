"""Plans of several days, and large plans with hours, through the whole product on real places.

python -m benchmarks.weeks [single] [month] [chain] [towns] [--seeds 3] [--time-scale 1]

The hours and frequencies are drawn at random. For each seed, the first three take 1, 1 and 1.2
minutes; `towns` takes 2 in all. Run `chain` and `towns` each alone for their peak memory.
"""

import argparse
import time
from statistics import mean

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

import georoute
from benchmarks.problems import closed_routes
from benchmarks.report import peak_memory_mb, print_table
from benchmarks.schedule_rivals import pyvrp_routes, rival_solutions
from benchmarks.towns import monterrey_with_office, towns_around
from georoute.core.arrays import Floats, Ints
from georoute.solve.model.metric import matrix_metric
from georoute.travel.projection import project
from georoute.travel.straight import geodesic_matrix

_HOURS = ["24H", "Mo-Fr 09:00-18:00", "Mo-Sa 09:00-14:00,16:00-20:00", "07:00-13:00", "11:00-20:00"]
_FREQUENCIES = {"weekly": 0.25, "every 14 days": 0.35, "monthly": 0.4}
_VISIT_MINUTES, _DAY_HOURS, _SPEED = 25, 8, 50
_DAY = {"depot": "0", "visit_minutes": _VISIT_MINUTES, "speed": _SPEED, "minimize": "length"}


def _sites(lonlat: Floats, *columns: str) -> pd.DataFrame:
    """A list whose first row is the office, with the columns asked for."""
    random, count = np.random.default_rng(0), len(lonlat)
    drawn = {
        "frequency": random.choice(list(_FREQUENCIES), count, p=list(_FREQUENCIES.values())),
        "hours": random.choice(_HOURS, count),
    }
    sites = pd.DataFrame(
        {"id": np.arange(count).astype(str), "lon": lonlat[:, 0], "lat": lonlat[:, 1]}
    )
    return sites.assign(**{column: drawn[column] for column in columns})


def _plans(
    sites: pd.DataFrame, seconds: float, bench: argparse.Namespace, **options: object
) -> list[georoute.Plan]:
    limit = seconds * bench.time_scale
    seeds = range(bench.seeds)
    return [georoute.plan(sites, seed=seed, time_limit=limit, **options) for seed in seeds]


def _mean_km(plans: list[georoute.Plan]) -> float:
    return mean(plan.length / 1e3 for plan in plans)


def single(bench: argparse.Namespace) -> None:
    """One visit each over five days is one day with five times the people."""
    rows = []
    for name, lonlat, people in [
        ("Monterrey", monterrey_with_office(), 5),
        ("Madrid", towns_around("Madrid", 601), 11),
    ]:
        sites, day = _sites(lonlat), {**_DAY, "max_hours": _DAY_HOURS}
        week = {"days": "mon-fri", "balance": "none", "supervisors": people, **day}
        plans = _plans(sites, 15, bench, **week)
        spread, routes = _mean_km(plans), len(plans[0].routes)
        at_once = _mean_km(_plans(sites, 15, bench, supervisors=routes, **day))
        rows.append(
            [name, routes, f"{spread:,.1f}", f"{at_once:,.1f}", f"{spread / at_once - 1:+.2%}"]
        )
    print_table(["Sites", "Routes", "Five days, km", "One day, km", "Difference"], rows)


def _balanced_clusters(plane: Floats, weights: Ints, count: int) -> Ints:
    """Balanced k-means on the visits, the best of three starts."""
    points, best = plane.repeat(weights, axis=0), (np.inf, np.zeros(0, np.int64))
    seats = np.arange(len(points)) % count
    for seed in range(3):
        centres = np.random.default_rng(seed).choice(plane, count, replace=False)
        for _ in range(12):
            squares = ((points[:, None] - centres) ** 2).sum(axis=2)
            clusters = seats[linear_sum_assignment(squares[:, seats])[1]]
            centres = np.array([points[clusters == own].mean(axis=0) for own in range(count)])
        best = min(
            best, (squares[np.arange(len(points)), clusters].sum(), clusters), key=lambda b: b[0]
        )
    return best[1][weights.cumsum() - weights]


def _days_then_routes(lonlat: Floats, frequency: pd.Series, seconds: float) -> float:
    """Weekdays and then weeks by clustering, and PyVRP for each day. Anyone may take any stop."""
    plane, legs = project(lonlat)[0][1:], geodesic_matrix(lonlat)
    visits = frequency.map({"weekly": 4, "every 14 days": 2, "monthly": 1}).to_numpy()[1:]
    weekdays, weeks = _balanced_clusters(plane, visits, 5), np.zeros(len(plane), np.int64)
    for weekday in range(5):
        for count in (1, 2):
            own = np.flatnonzero((weekdays == weekday) & (visits == count))
            weeks[own] = _balanced_clusters(plane[own], np.ones(len(own), np.int64), 4 // count)
    runs = []
    for week, weekday in np.ndindex(4, 5):
        places = np.append(
            0, 1 + np.flatnonzero((weekdays == weekday) & (week % (4 // visits) == weeks))
        )
        metric = matrix_metric(legs[np.ix_(places, places)])
        day = closed_routes(
            metric,
            6,
            optional=True,
            max_duration=3600 * _DAY_HOURS,
            travel_time=metric._replace(scale=3.6 / _SPEED),
            service=60.0 * _VISIT_MINUTES * (places > 0),
        )
        runs.append((day, seconds / 10, 0))
    return sum(day.cost for day in rival_solutions(pyvrp_routes, runs)) / 1e3


def month(bench: argparse.Namespace) -> None:
    """The Monterrey stores over four weeks, against choosing the days first."""
    lonlat = monterrey_with_office()
    sites = _sites(lonlat, "frequency")
    baseline = _days_then_routes(lonlat, sites["frequency"], 20 * bench.time_scale)
    cycle = {"days": "mon-fri", "supervisors": 3, "max_hours": _DAY_HOURS, **_DAY}
    rows = [["Days by clustering, then PyVRP", f"{baseline:,.0f}", ""]]
    for name, options in [("georoute", {}), ("georoute, --balance none", {"balance": "none"})]:
        length = _mean_km(_plans(sites, 20, bench, **cycle, **options))
        rows.append([name, f"{length:,.0f}", f"{length / baseline - 1:+.1%}"])
    print_table(["Method", "Travel, km", "Difference"], rows)


def _timed(sites: pd.DataFrame, **options: object) -> list[object]:
    began = time.perf_counter()
    plan = georoute.plan(sites, depot="0", shift="08:00-18:00", day="mon", **options)
    seconds, facts = time.perf_counter() - began, plan.to_dict()
    imbalance = f"{facts['imbalance']:.1%}" if "imbalance" in facts else ""
    visits = sum(len(route.stops) for route in plan.routes)
    length, peak = f"{plan.length / 1e3:,.0f}", f"{peak_memory_mb():.0f}"
    return [len(sites) - 1, visits, len(plan.routes), length, imbalance, f"{seconds:.1f}", peak]


_TIMED = ["Sites", "Visits", "Routes", "Km", "Imbalance", "Seconds", "Peak MB"]


def chain(bench: argparse.Namespace) -> None:
    """3,000 stores with hours and frequencies, among 30 people over four weeks."""
    sites = _sites(towns_around("Milan", 3_001), "frequency", "hours")
    options = {"days": "mon-fri", "supervisors": 30, "visit_minutes": 20, "speed": 70}
    limit = 60 * bench.time_scale
    print_table(
        _TIMED,
        (_timed(sites, time_limit=limit, seed=seed, **options) for seed in range(bench.seeds)),
    )


def towns(bench: argparse.Namespace) -> None:
    """10,000 towns with hours at 60 s, and then a tenth of them and all at the default effort."""
    sites = _sites(towns_around("Stuttgart", 10_001), "hours")
    options = {"supervisors": "auto", "visit_minutes": 10, "speed": 160}
    runs = [(sites, 60 * bench.time_scale), (sites[:1_001], None), (sites, None)]
    print_table(_TIMED, (_timed(own, time_limit=limit, **options) for own, limit in runs))


def main() -> None:
    groups = {group.__name__: group for group in (single, month, chain, towns)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(groups))
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-scale", type=float, default=1.0)
    bench = parser.parse_args()
    for name in bench.groups or groups:
        groups[name](bench)


if __name__ == "__main__":
    main()
