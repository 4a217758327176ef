"""A lower bound on the number of routes, from the least time that they take together."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from georoute.solve.bounds.additive import default_budget, first_budget
from georoute.solve.bounds.budget import Budget, BudgetSpentError
from georoute.solve.bounds.held_karp.radial import RadialCuts
from georoute.solve.bounds.held_karp.relaxation import Relaxation
from georoute.solve.bounds.held_karp.subgradient import ascend
from georoute.solve.bounds.route_limits import (
    RouteLimit,
    duration_limits,
    route_shares,
    routes_to_carry,
)
from georoute.solve.bounds.stop_graph import StopGraph
from georoute.solve.control import Control
from georoute.solve.model.check import TOLERANCE
from georoute.solve.model.features import ADDITIVE, handles
from georoute.solve.model.problem import Problem

_MOST_ASCENTS = 4
_ASCENT_SHARE = 0.4


@handles(ADDITIVE)
def fewest_routes_bound(problem: Problem, control: Control, *, first: bool = False) -> int:
    """No smaller count, from the problem's own up, is feasible.

    A result above the number of stops, or above what `min_stops` allows, says that none is.
    With `first`, the time that the forests do not need is left for the caller's next method.
    """
    stops, fewest = problem.stops, problem.route_count
    if not len(stops):
        return fewest
    fewest = max(fewest, math.ceil(len(stops) / problem.max_stops))
    if problem.pins is not None:
        fewest = max(fewest, int(problem.pins[stops].max()) + 1)
    with suppress(BudgetSpentError):
        for count in _counts_for_limit(problem, control, fewest, first):
            fewest = max(fewest, count)
    return fewest


def _counts_for_limit(
    problem: Problem, control: Control, fewest: int, first: bool
) -> Iterator[int]:
    size = len(problem.stops)
    if fewest * problem.min_stops > size:
        return
    for limit in duration_limits(problem.with_route_count(fewest), Budget(control, math.inf)):
        if limit.alone.max() > limit.most:
            yield size + 1
            return
        shares = route_shares(problem.max_stops, size, [limit]).sum(axis=1)
        yield (fewest := max(fewest, int(routes_to_carry(shares))))
        timed = replace(problem, metric=limit.metric)
        for _ in range(_MOST_ASCENTS):
            if fewest * problem.min_stops > size:
                return
            budget = (first_budget if first else default_budget)(size, control.share(_ASCENT_SHARE))
            tried = fewest
            for count in _counts_for_time(timed.with_route_count(tried), limit, budget):
                yield (fewest := max(fewest, count))
            if fewest == tried:
                return


def _counts_for_time(timed: Problem, limit: RouteLimit, budget: Budget) -> Iterator[int]:
    """Counts below which the least working time does not fit in the limits."""
    graph = StopGraph(timed, directed=not timed.metric.symmetric)
    radial = RadialCuts(graph, limit.reach)
    radial.restrict([limit])
    count, available = timed.route_count, limit.most * (1 + TOLERANCE)
    with suppress(BudgetSpentError):
        for certificate in ascend(Relaxation(graph, radial, [], budget), budget):
            over = certificate.travel + float(limit.visits.sum()) - count * available
            if over > 0:
                relief = available - certificate.per_extra_route
                carries_over = graph.fewest_stops == timed.min_stops and math.isfinite(over)
                extra = over / relief if relief > 0 and carries_over else 1
                yield min(count + math.ceil(extra), graph.size + 1)
