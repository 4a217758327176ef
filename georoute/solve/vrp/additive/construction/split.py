"""Split (Prins, 2004): where to cut a giant tour, so that its runs make good routes.

It uses the sliding minimum of Vidal (2016) for a fixed number of routes, and keeps only a band
of the table. For the longest route, bisection first finds a limit on each run.
"""

import math
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import lean_kernel
from georoute.solve.model.metric import Metric, leg_costs
from georoute.solve.model.problem import Problem
from georoute.solve.vrp.additive.route_set import time_allowed

_MOST_CELLS = 8_000_000
_MOST_BASES = 50


class RunCosts(NamedTuple):
    """A route of the stops from `first` to `last` measures `leaving[first] + arriving[last]`."""

    leaving: Floats
    arriving: Floats

    def earliest_firsts(self, limit: float) -> Ints:
        """For each last stop, the first stop of the longest run within the limit."""
        # Both are monotone unless a detour saves something, which the running maximum covers.
        rising = np.maximum.accumulate(-self.leaving)
        firsts = np.searchsorted(rising, np.maximum.accumulate(self.arriving) - limit)
        return np.minimum(firsts, np.arange(len(firsts)))


def split_tour(problem: Problem, order: Ints) -> list[Ints]:
    """One run for each route, within the stop bounds, and if possible the duration limit."""
    costs = _run_costs(problem, order, problem.metric, problem.visit_costs)
    cuts = np.arange(problem.route_count + 1) * len(order) // problem.route_count
    earliest = np.zeros(len(order), np.int64)
    if duration_limit := problem.duration_limit:
        times = _run_costs(problem, order, duration_limit.travel, duration_limit.service)
        cuts, earliest = _even_cuts(problem, times), times.earliest_firsts(time_allowed(problem))
    if problem.objective == "longest":
        evened = _even_cuts(problem, costs)
        cuts = evened if (evened[:-1] >= earliest[evened[1:] - 1]).all() else cuts
        earliest = np.maximum(earliest, costs.earliest_firsts(_longest(costs, cuts)))
    return np.split(order, _cheapest_cuts(problem, costs, earliest, cuts)[1:-1])


def _run_costs(problem: Problem, order: Ints, metric: Metric, visits: Floats | None) -> RunCosts:
    """Measures each run as if the nearest bases served it."""
    outward, homeward = np.full((2, len(order)), np.inf)
    for start in np.unique(problem.starts)[:_MOST_BASES, None]:
        outward = np.minimum(outward, leg_costs(metric, start, order))
    for end in np.unique(problem.ends)[:_MOST_BASES, None]:
        homeward = np.minimum(homeward, leg_costs(metric, order, end))
    stays = np.zeros(len(order)) if visits is None else visits[order]
    done = (np.append(0.0, leg_costs(metric, order[:-1], order[1:])) + stays).cumsum()
    return RunCosts(outward + stays - done, done + homeward)


def _longest(measure: RunCosts, cuts: Ints) -> float:
    return float((measure.leaving[cuts[:-1]] + measure.arriving[cuts[1:] - 1]).max()) * (1 + 1e-9)


def _even_cuts(problem: Problem, measure: RunCosts) -> Ints:
    """Cuts that make the longest run short, by bisecting a limit and filling runs up to it."""
    best = np.arange(problem.route_count + 1) * len(measure.leaving) // problem.route_count
    low, high = 0.0, _longest(measure, best)
    while high - low > 1e-5 * high:
        limit, cuts = (low + high) / 2, best.copy()
        _fill_runs(measure.earliest_firsts(limit), problem.min_stops, problem.max_stops, cuts)
        if _longest(measure, cuts) <= limit * (1 + 2e-9):
            best, high = cuts, limit
        else:
            low = limit
    return best


@lean_kernel
def _fill_runs(earliest: Ints, least: int, most: int, cuts: Ints) -> None:
    for before in range(len(cuts) - 2, 0, -1):
        end = cuts[before + 1]
        cut = max(earliest[end - 1], end - most, before * least)
        cuts[before] = min(cut, end - least, before * most)


def _cheapest_cuts(problem: Problem, measure: RunCosts, earliest: Ints, guess: Ints) -> Ints:
    """The best cuts near the guess, by dynamic programming. The guess itself if none fit."""
    size = len(earliest)
    width = min(size + 1, max(_MOST_CELLS // len(guess), 3))
    offsets = (guess - width // 2).clip(0, size + 1 - width)
    origins = np.zeros((len(guess), width), np.int64)
    ends = np.arange(1, size + 1)
    windows = np.column_stack(
        [np.maximum(earliest, ends - problem.max_stops), ends - problem.min_stops]
    )
    totals, queue = np.full((2, width), math.inf), np.empty(width, np.int64)
    totals[0, 0] = 0.0
    _extend_runs(measure, windows, offsets, totals, origins, queue)
    if totals[(len(guess) - 1) % 2, size - offsets[-1]] == math.inf:
        return guess
    cuts = guess.copy()
    for route in range(len(guess) - 1, 0, -1):
        cuts[route - 1] = origins[route, cuts[route] - offsets[route]]
    return cuts


@lean_kernel
def _extend_runs(
    measure: RunCosts, windows: Ints, offsets: Ints, totals: Floats, origins: Ints, queue: Ints
) -> None:
    """For each route and each end, the best start within its window, from a sliding minimum."""
    width = len(queue)
    for route in range(1, len(offsets)):
        before, now, offset = totals[1 - route % 2], totals[route % 2], offsets[route - 1]
        head = tail = entered = 0
        for entry in range(width):
            last = offsets[route] + entry - 1
            now[entry] = math.inf
            if last < 0:
                continue
            while entered < width and offset + entered <= windows[last, 1]:
                before[entered] += measure.leaving[offset + entered]
                while tail > head and before[queue[tail - 1]] >= before[entered]:
                    tail -= 1
                queue[tail] = entered
                tail, entered = tail + 1, entered + 1
            while head < tail and offset + queue[head] < windows[last, 0]:
                head += 1
            if head < tail:
                now[entry] = before[queue[head]] + measure.arriving[last]
                origins[route, entry] = offset + queue[head]
