"""What is proven by default and with --prove, and how tight the bounds are on larger plans."""

import argparse
import itertools
import math
import os
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.problems import closed_routes
from benchmarks.report import print_table
from benchmarks.towns import monterrey_stores, positions_of, towns_by_population
from benchmarks.tsplib import instances
from georoute.core.arrays import Floats
from georoute.errors import InfeasibleError
from georoute.solve.auto import search, solve_auto
from georoute.solve.bounds import lower_bound
from georoute.solve.control import Control
from georoute.solve.model.metric import (
    ANYWHERE,
    GLOBE,
    Metric,
    leg_costs,
    matrix_metric,
    point_metric,
)
from georoute.solve.model.problem import Objective, Problem
from georoute.travel.straight import earth_centred

_THREADS = os.cpu_count() or 1
_OBJECTIVES: tuple[Objective, ...] = ("total", "longest")
_LAYOUTS = ("scattered", "clustered", "grid", "collinear", "repeated", "asymmetric")
_DEFAULT_SECONDS = 3


def layout_metric(layout: str, size: int, seed: int) -> Metric:
    """Costs among sites in a square of side 1,000."""
    random = np.random.default_rng(seed)
    points = random.uniform(0, 1_000, (size, 2))
    if layout == "clustered":
        points = points[random.integers(0, 5, size)] + random.normal(0, 15, (size, 2))
    elif layout == "grid":
        side = math.isqrt(size) + 1
        points = np.column_stack(np.divmod(random.permutation(side**2)[:size], side)) * 1e3 / side
    elif layout == "collinear":
        points = np.outer(points[:, 0], [0.6, 0.8])
    elif layout == "repeated":
        points = points[random.integers(0, size // 3, size)]
    elif layout == "asymmetric":
        nodes = np.arange(size)
        straight = leg_costs(point_metric(points), nodes[:, None], nodes)
        return matrix_metric(straight * random.uniform(1, 1.4, straight.shape))
    return point_metric(points)


def from_depot(metric: Metric, routes: int = 1, objective: Objective = "total") -> Problem:
    """Closed routes from node 0, whose stops are within 20% of an even share."""
    share = (len(metric.values) - 1) / routes
    fewest, most = max(math.floor(0.8 * share), 1), math.ceil(1.2 * share)
    return closed_routes(metric, routes, min_stops=fewest, max_stops=most, objective=objective)


def small_problems(layout: str, seed: int) -> Iterator[tuple[str, Problem]]:
    """The largest problems that are proven by default, each with the name of its kind."""
    tour = from_depot(layout_metric(layout, 60, seed))
    yield "tour of 60", tour
    yield "open tour of 60", tour.with_slots(ends=ANYWHERE)
    metric = layout_metric(layout, 22, seed)
    for routes, objective in itertools.product((2, 3, 5, 8), _OBJECTIVES):
        split = from_depot(metric, routes, objective)
        yield f"split of 22, {objective}", split
        if routes in (3, 5):
            farthest = leg_costs(metric, split.starts[:1], split.stops).max()
            timed = replace(split, travel_time=metric).with_visits(service=np.full(22, 100.0))
            limit = 2.3 * farthest + 2_500 / routes
            loose = timed.with_slots(min_stops=1, max_stops=21, max_duration=limit)
            yield f"split of 22, {objective}, duration limit", loose


def _is_decided(problem: Problem, seed: int) -> bool:
    try:
        return solve_auto(problem, Control(seed=seed, threads=_THREADS)).optimal
    except InfeasibleError as error:
        return error.proven


def default_proofs(arguments: argparse.Namespace) -> None:
    """Whole `auto` runs without a time limit."""
    for _, problem in small_problems("scattered", arguments.seeds):
        _is_decided(problem, 0)
    runs: dict[str, list[tuple[float, bool, str]]] = {}
    for layout, seed in itertools.product(_LAYOUTS, range(arguments.seeds)):
        for kind, problem in small_problems(layout, seed):
            begun = time.perf_counter()
            decided = _is_decided(problem, seed)
            runs.setdefault(kind, []).append((time.perf_counter() - begun, decided, layout))
    print_table(
        ["Problem", "Runs", "Proven", "Median s", "Slowest s", "Slowest layout"],
        (
            [
                kind,
                len(results),
                sum(decided for _, decided, _ in results),
                f"{statistics.median(seconds for seconds, _, _ in results):.2f}",
                f"{max(results)[0]:.2f}",
                max(results)[2],
            ]
            for kind, results in runs.items()
        ),
    )
    everything = list(itertools.chain(*runs.values()))
    met = sum(decided and seconds <= _DEFAULT_SECONDS for seconds, decided, _ in everything)
    print(f"Proven within {_DEFAULT_SECONDS} s: {met} of {len(everything)} (target: all).\n")


def tsplib_proofs(arguments: argparse.Namespace) -> None:
    """`--prove` on shuffled instances, checked against their published optima."""
    proven: list[bool] = []

    def rows() -> Iterator[list[object]]:
        small = [instance for instance in instances() if instance.size <= 150]
        solve_auto(small[0].problem(), Control(threads=_THREADS).within(5), prove=True)
        for instance, seed in itertools.product(small, range(arguments.seeds)):
            control = Control(seed=seed, threads=_THREADS).within(arguments.seconds)
            begun = time.perf_counter()
            solution = solve_auto(instance.problem(seed), control, prove=True)
            seconds, bound = time.perf_counter() - begun, solution.lower_bound or 0.0
            if bound > instance.best_known:
                raise SystemExit(f"{instance.name}: the bound {bound} exceeds the optimum.")
            proven.append(solution.optimal)
            yield [instance.name, seed, f"{solution.cost:.0f}", f"{bound:.0f}", f"{seconds:.1f}"]

    print_table(["Instance", "Seed", "Length", "Bound", "Seconds"], rows())
    print(f"Proven in {arguments.seconds:g} s: {sum(proven)} of {len(proven)} (target: 90%).\n")


def _on_globe(positions: Floats) -> Metric:
    return point_metric(earth_centred(positions), GLOBE)


def _towns(countries: set[str] | None, count: int) -> Metric:
    towns = towns_by_population(15_000)
    chosen = [town for town in towns if countries is None or town["countrycode"] in countries]
    return _on_globe(positions_of(chosen[:count]))


def large_problems(seed: int) -> Iterator[tuple[str, Problem]]:
    """Problems that get a bound and no proof by default."""
    for layout, size in itertools.product(("scattered", "clustered"), (100, 1_000)):
        yield f"{layout}, {size:,}", from_depot(layout_metric(layout, size, seed))
    yield "asymmetric, 300", from_depot(layout_metric("asymmetric", 300, seed))
    yield "towns of Mexico, 500", from_depot(_towns({"MX"}, 500))
    yield "towns of the world, 2,000", from_depot(_towns(None, 2_000))
    stores = _on_globe(monterrey_stores())
    for routes, objective in itertools.product((3, 8, 20), _OBJECTIVES):
        yield f"Monterrey, {routes} routes, {objective}", from_depot(stores, routes, objective)
    yield "towns of the world, 20,000", from_depot(_towns(None, 20_000))


def bound_quality(arguments: argparse.Namespace) -> None:
    """The gap between a plan and its bound, which holds the search's own gap too."""
    gaps: dict[bool, list[float]] = {False: [], True: []}

    def rows() -> Iterator[list[object]]:
        for seed in range(arguments.seeds):
            control = Control(seed=seed, threads=_THREADS)
            for name, problem in large_problems(seed):
                found = search(problem, control.within(1 + problem.place_count / 2_000))
                assert found is not None
                begun = time.perf_counter()
                gap = found.cost / lower_bound(problem, control, found) - 1
                seconds = time.perf_counter() - begun
                gaps[problem.route_count > 1].append(gap)
                yield [name, seed, f"{gap:.2%}", f"{seconds:.2f}"]

    print_table(["Problem", "Seed", "Plan above bound", "Seconds for the bound"], rows())
    tours, splits = (statistics.mean(values) for values in gaps.values())
    print(f"Mean gap to the bound: tours {tours:.2%}, splits {splits:.2%}.\n")


_GROUPS: dict[str, Callable[[argparse.Namespace], None]] = {
    "default": default_proofs,
    "tsplib": tsplib_proofs,
    "bounds": bound_quality,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", nargs="+", choices=_GROUPS, default=list(_GROUPS))
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=60, help="the limit for each --prove")
    arguments = parser.parse_args()
    for group in arguments.groups:
        _GROUPS[group](arguments)


if __name__ == "__main__":
    main()
