"""The gaps that plans state, and the proofs of 40 stops, with every bound held to the best known.

python -m benchmarks.bounds [--groups workdays solomon forty valid] [--seeds 3] [--only Monterrey]

`--every 5` takes every fifth case. `valid` runs in `--threads` processes, and its `--only` names
families. In any group, a bound that the library drops for lying above a plan ends the run.
"""

import argparse
import itertools
import os
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from fnmatch import fnmatch
from statistics import mean
from typing import NamedTuple

import numpy as np

from benchmarks import schedule_cases
from benchmarks.best_known_bounds import ROUNDING, check_families
from benchmarks.problems import closed_routes
from benchmarks.proofs import from_depot, layout_metric
from benchmarks.report import print_table
from benchmarks.splits import monterrey
from benchmarks.towns import towns_around
from georoute.options import DEFAULT_PROOF_SECONDS
from georoute.solve.control import Control
from georoute.solve.fleet import solve_fewest
from georoute.solve.kernels.compiling import clock_without_compilation
from georoute.solve.model.check import InvalidBoundWarning
from georoute.solve.model.metric import GLOBE, point_metric
from georoute.solve.model.problem import Problem
from georoute.solve.model.subproblem import subproblem
from georoute.travel.straight import earth_centred

_CITIES = {"Puebla": 15, "Madrid": 30, "Birmingham": 20, "Stuttgart": 45}


class Bench(NamedTuple):
    options: argparse.Namespace
    clock: Callable[[], float]

    def chosen(self, name: str) -> bool:
        return any(fnmatch(name, f"{pattern}*") for pattern in self.options.only)

    def runs(self, name: str, problem: Problem, *, prove: bool) -> Iterator["Run"]:
        for seed in range(self.options.seeds * self.chosen(name)):
            control = Control(seed=seed, threads=self.options.threads, clock=self.clock)
            began = self.clock()
            control = control.within(self.options.seconds) if prove else control
            fleet = solve_fewest(problem, control, prove=prove)
            cost, bound = fleet.solution.cost, fleet.solution.lower_bound or 0.0
            team = f"{sum(len(stops) > 0 for stops in fleet.solution.routes)}"
            team += f" (at least {fleet.at_least})" * (problem.reserve is not None)
            yield Run(name, team, cost, bound, fleet.solution.optimal, self.clock() - began)


class Run(NamedTuple):
    name: str
    team: str
    cost: float
    bound: float
    optimal: bool
    seconds: float

    @property
    def gap(self) -> float:
        return self.cost / self.bound - 1 if self.bound else np.inf


def _shown(runs: Iterable[Run]) -> list[Run]:
    kept: list[Run] = []

    def row(run: Run) -> list[object]:
        kept.append(run)
        gap = "optimal" if run.optimal else f"{run.gap:.2%}"
        return [run.name, run.team, f"{run.cost:.1f}", gap, f"{run.seconds:.1f}"]

    print_table(["Problem", "Routes", "Cost", "Stated gap", "Seconds"], map(row, runs))
    return kept


def working_days(size: int | None) -> Iterator[tuple[str, Problem]]:
    """Eight-hour days for as few supervisors as can do them. Costs are metres of travel."""
    stores = monterrey()
    days = {"Monterrey": stores} if size is None else {}
    for sample, minutes in enumerate((20, 20, 30, 30, 45, 45) if size else ()):
        stops = np.random.default_rng(sample).choice(stores.stops, size, replace=False)
        part = subproblem(stores, np.arange(1), stops).problem
        days[f"Monterrey {sample}"] = part.with_visits(service=part.visits.service * minutes / 20)
    for city, minutes in _CITIES.items():
        places = towns_around(city, 301)
        if size:
            places = places[[0, *np.random.default_rng(0).choice(300, size, replace=False) + 1]]
        metric = point_metric(earth_centred(places), GLOBE)
        days[city] = closed_routes(
            metric,
            travel_time=metric._replace(scale=3.6 / 60),
            service=np.append(0.0, np.full(len(places) - 1, minutes * 60.0)),
            max_duration=8 * 3600.0,
        )
    return ((name, replace(day, reserve=day.slots)) for name, day in days.items())


def _workdays(bench: Bench, *, prove: bool) -> None:
    runs = _shown(run for case in working_days(None) for run in bench.runs(*case, prove=prove))
    gaps, target = [run.gap for run in runs], "5%" if prove else "12%"
    print(f"Mean gap {mean(gaps):.1%}, largest {max(gaps):.1%} (target: {target}).\n")


def _solomon(bench: Bench) -> None:
    solomon = itertools.islice(schedule_cases.solomon(), 0, None, bench.options.every)
    cases = {case.name: case for case in solomon}
    runs = _shown(
        run for name, case in cases.items() for run in bench.runs(name, case.problem, prove=True)
    )
    for run in runs:
        if run.bound > (best := cases[run.name].best) + ROUNDING:
            raise SystemExit(f"{run.name}: the bound {run.bound} exceeds the best known, {best}.")
    print(f"Mean gap {mean(run.gap for run in runs):.2%} (target: 3%).\n")


def _forty(bench: Bench) -> None:
    layouts = itertools.product(("scattered", "clustered", "asymmetric"), (2, 3, 5, 8))
    splits = [
        (f"{layout}, {routes}", from_depot(layout_metric(layout, 41, routes), routes))
        for layout, routes in layouts
    ]
    cases = [*working_days(40), *splits]
    runs = _shown(run for case in cases for run in bench.runs(*case, prove=True))
    print(f"Proven: {sum(run.optimal for run in runs)} of {len(runs)} (target: 90%).\n")


_GROUPS: dict[str, Callable[[Bench], None]] = {
    "workdays": lambda bench: _workdays(bench, prove=False),
    "workdays-prove": lambda bench: _workdays(bench, prove=True),
    "solomon": _solomon,
    "forty": _forty,
    "valid": lambda bench: check_families(bench.chosen, bench.options.every, bench.options.threads),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", nargs="+", choices=_GROUPS, default=list(_GROUPS))
    parser.add_argument("--only", nargs="+", default=["*"], help="how names begin, with wildcards")
    parser.add_argument("--every", type=int, default=1, help="of `valid` and `solomon` cases")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--threads", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--seconds", type=float, default=DEFAULT_PROOF_SECONDS, help="for --prove")
    parser.add_argument("--cpu-time", action="store_true", help="count one thread's CPU time")
    options = parser.parse_args()
    warnings.simplefilter("error", InvalidBoundWarning)
    with clock_without_compilation(lambda: None) as clock:
        options.threads = 1 if options.cpu_time else options.threads
        for group in options.groups:
            _GROUPS[group](Bench(options, time.thread_time if options.cpu_time else clock))


if __name__ == "__main__":
    main()
