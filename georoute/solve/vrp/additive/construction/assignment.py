"""A first plan: all stops in one order, cut into runs that are assigned to the routes."""

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.model.metric import ANYWHERE, leg_costs
from georoute.solve.model.problem import Problem
from georoute.solve.model.visits import UNPINNED
from georoute.solve.vrp.additive.route_set import RouteSet

_LEAST_MATCHED, _MOST_MATCHED = 200, 1_500


def can_assign(problem: Problem) -> bool:
    """Whether the stops and their pins let every route keep its stop bounds."""
    return (
        int(problem.pinned_counts.max()) <= problem.max_stops
        and len(problem.stops) <= problem.route_count * problem.max_stops
        and problem.route_count <= problem.most_routes
    )


def even_plan(problem: Problem, order: Ints) -> RouteSet:
    """Runs of equal size, assigned in turn. It takes no time, and keeps the bounds and the pins."""
    return repaired_plan(problem, np.array_split(order, problem.route_count))


def assigned_plan(problem: Problem, runs: list[Ints]) -> RouteSet:
    """Give each run to a route whose bases and pinned stops suit it."""
    alike = len(np.unique(problem.starts)) == len(np.unique(problem.ends)) == 1
    if not alike or problem.pins is not None:
        runs = [runs[index] for index in _match(problem, runs)]
    return repaired_plan(problem, runs)


def _match(problem: Problem, runs: list[Ints]) -> Ints:
    """A run for each route. Many routes are matched in batches that each sample the whole."""
    from scipy.optimize import linear_sum_assignment

    firsts, lasts = np.array([(run[0], run[-1]) for run in runs]).T
    anchors = _pinned_anchors(problem)
    # Matching is slowest where routes are alike, and there small batches lose nothing.
    kinds = len(np.unique(np.column_stack([problem.starts, problem.ends, anchors]), axis=0))
    batches = -(-len(runs) // min(max(8 * kinds, _LEAST_MATCHED), _MOST_MATCHED))
    mixed = np.random.default_rng(0).permutation(len(runs))
    chosen = np.empty(len(runs), np.int64)
    for batch in np.array_split(mixed, batches):
        costs: Floats = (
            leg_costs(problem.metric, problem.starts[batch, None], firsts[batch])
            + leg_costs(problem.metric, lasts[batch], problem.ends[batch, None])
            + 2 * leg_costs(problem.metric, anchors[batch, None], firsts[batch])
        )
        chosen[batch] = batch[linear_sum_assignment(costs)[1]]
    return chosen


def _pinned_anchors(problem: Problem) -> Ints:
    """A pinned stop of each route, or `ANYWHERE`."""
    anchors = np.full(problem.route_count, ANYWHERE)
    if problem.pins is not None:
        pinned = problem.stops[problem.pins[problem.stops] != UNPINNED]
        anchors[problem.pins[pinned]] = pinned
    return anchors


def repaired_plan(problem: Problem, runs: list[Ints]) -> RouteSet:
    """Move pinned stops to their routes, then free stops from the too full to the too empty."""
    order, count = np.concatenate(runs), problem.route_count
    pins = np.full(len(order), UNPINNED) if problem.pins is None else problem.pins[order]
    free = pins == UNPINNED
    owners = np.where(free, np.arange(count).repeat([len(run) for run in runs]), pins)
    sizes = np.bincount(owners, minlength=count)
    least = np.maximum(problem.pinned_counts, problem.min_stops)
    wanted = sizes.clip(least, problem.max_stops)
    missing = len(order) - int(wanted.sum())
    room = problem.max_stops - wanted if missing > 0 else wanted - least
    wanted += np.sign(missing) * _shares(abs(missing), room)

    grouped = np.lexsort((~free, owners))
    place = np.arange(len(order)) - (sizes.cumsum() - sizes).repeat(sizes)
    leaving = np.sort(grouped[place < (sizes - wanted).repeat(sizes)])
    owners[leaving] = np.arange(count).repeat((wanted - sizes).clip(0))
    return RouteSet(problem, np.split(order[owners.argsort(kind="stable")], wanted.cumsum()[:-1]))


def _shares(total: int, room: Ints) -> Ints:
    """Whole shares of the total, in proportion to the room."""
    shares: Ints = np.diff(room.cumsum() * total // max(int(room.sum()), 1), prepend=0)
    return shares
