"""Holds the bounds to every best-known value in ../shared/data: the `valid` group of `bounds`."""

import itertools
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import mean
from typing import NamedTuple

import numpy as np

from benchmarks import schedule_cases, tsplib
from benchmarks.problems import closed_routes
from benchmarks.report import print_table
from benchmarks.schedule_cases import Case
from benchmarks.splits import best_known_splits
from georoute.solve import bounds
from georoute.solve.auto import BOUND_LIMIT, search
from georoute.solve.control import Control
from georoute.solve.model.check import InvalidBoundWarning, route_totals
from georoute.solve.model.problem import Objective, Problem
from georoute.solve.model.solution import Solution

ROUNDING = 0.01
"""Best-known values are given to two decimals."""

_SEARCH_EFFORT, _SHORT_SECONDS = 0.03, 0.05


class Outcome(NamedTuple):
    name: str
    slack: float = 0.0
    """How far the default bound stays from the best known, as a part of it."""
    fault: str | None = None
    has_plan: bool = True


def _tours() -> Iterator[Case]:
    ready = {instance.name: instance for instance in tsplib.instances()}
    for row in tsplib.table_rows("optima.csv"):
        name, best = row["name"], float(row["best_known"])
        if int(row["sites"]) - 1 > BOUND_LIMIT:
            print(f"{name} is left out: no bound is stated past {BOUND_LIMIT:,} stops.")
        elif name in ready:
            yield Case(name, ready[name].problem(0), best)
        else:
            yield Case(name, closed_routes(tsplib.matrix_of(name, row["edge_weight_type"])), best)


def _splits(*tables: tuple[Objective, str]) -> Iterator[Case]:
    for objective, suffix in tables:
        for case in best_known_splits(objective, suffix):
            yield Case(f"{case.name} by {objective}", case.problem, case.best_known)


_FAMILIES: dict[str, Callable[[], Iterable[Case]]] = {
    "Tours": _tours,
    "Splits": partial(_splits, ("total", ""), ("longest", "")),
    "Large splits": partial(_splits, ("longest", "_large")),
    "Solomon": schedule_cases.solomon,
    "Homberger": schedule_cases.homberger,
    "Site-dependent": schedule_cases.site_dependent,
    "Periodic": schedule_cases.periodic,
    "Orienteering": schedule_cases.orienteering,
}


def check_families(chosen: Callable[[str], bool], every: int, processes: int) -> None:
    """Print a row for each chosen family. Exits with the faults, if any bound has one."""
    families = {
        family: list(itertools.islice(cases(), 0, None, every))
        for family, cases in _FAMILIES.items()
        if chosen(family)
    }
    everything: list[Outcome] = []

    def row(family: str, results: Iterable[Outcome]) -> list[object]:
        everything.extend(outcomes := list(results))
        slacks = [outcome.slack for outcome in outcomes if not outcome.fault]
        figures = [f"{figure(slacks):.1%}" if slacks else "" for figure in (mean, max)]
        return [family, len(outcomes), len(outcomes) - len(slacks), *figures]

    with ProcessPoolExecutor(processes) as pool:
        results = [pool.map(check_case, cases) for cases in families.values()]
        headers = ["Family", "Checked", "Faults", "Default bound from the best known", "At worst"]
        print_table(headers, map(row, families, results))
    if unplanned := [outcome.name for outcome in everything if not outcome.has_plan]:
        print(f"Checked without a plan, as the quick search found none: {', '.join(unplanned)}.")
    if faults := [f"{outcome.name}: {outcome.fault}" for outcome in everything if outcome.fault]:
        raise SystemExit("\n".join(faults))
    print(f"No bound passes the best known in {len(everything)} cases.\n")


def check_case(case: Case) -> Outcome:
    """A bound that the library drops, for lying above a plan, is a fault too."""
    try:
        with warnings.catch_warnings(action="error", category=InvalidBoundWarning):
            found = search(case.problem, Control(effort=_SEARCH_EFFORT))
            plan = found or _dealt_out(case.problem)
            by_score = case.problem.visits.priorities is not None
            slack = (_score_slack if by_score else _cost_slack)(case, plan)
    except InvalidBoundWarning as fault:
        return Outcome(case.name, fault=str(fault))
    return Outcome(case.name, slack, has_plan=found is not None)


def _dealt_out(problem: Problem) -> Solution:
    """Routes that need not keep the rules. A bound takes only hints from a plan's routes."""
    routes = tuple(np.array_split(problem.stops, problem.route_count))
    costs = route_totals(problem, routes, problem.metric, problem.visit_costs)
    return Solution(routes=routes, route_costs=costs, cost=np.inf, unserved=problem.stops[:0])


def _cost_slack(case: Case, plan: Solution) -> float:
    return 1 - _bound_within(case.problem, plan, min(plan.cost, case.best)) / case.best


def _score_slack(case: Case, plan: Solution) -> float:
    """The score is bounded by that of the stops which are not proven unservable."""
    problem, priorities = case.problem, case.problem.visits.priorities
    servable = np.setdiff1d(problem.stops, bounds.unservable(problem, Control()))
    if (most := float(priorities[servable].sum())) < case.best:
        raise InvalidBoundWarning(f"the bound {most} is below the best-known score, {case.best}")
    if case.gap(plan) > 0 and bounds.with_bound(problem, plan, Control(effort=0.1)).most_served:
        raise InvalidBoundWarning("a plan below the best-known score is said to serve the most")
    # The best-known plan misses this much, and none of its routes is over the limit.
    record = replace(plan, unserved=servable[:0], missed=(most - case.best, len(servable)))
    _bound_within(problem.with_visits(stops=servable), record, problem.slots.max_length.sum())
    return most / case.best - 1


def _bound_within(problem: Problem, plan: Solution, attained: float) -> float:
    """The default bound. Neither it nor one that the clock cuts short may exceed `attained`.

    Bounds tighten with the plan's cost, and may stop or be clipped there. So the plan is given a
    cost just over the most that is allowed: no lower would show a clipped bound.
    """
    plan = replace(plan, cost=attained + 2 * ROUNDING)
    default = bounds.lower_bound(problem, Control(), plan)
    short = bounds.lower_bound(
        problem, Control(clock=time.thread_time).within(_SHORT_SECONDS), plan
    )
    if default is None or short is None:
        raise InvalidBoundWarning("there is no bound")
    if not (default <= attained + ROUNDING >= short):
        raise InvalidBoundWarning(f"of the bounds {default} and {short}, one exceeds {attained}")
    return default
