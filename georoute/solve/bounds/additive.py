"""A lower bound for routes whose costs and times simply add up, at any size."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from georoute.solve.bounds.budget import Budget, BudgetSpentError
from georoute.solve.bounds.cutting_planes.root import Root
from georoute.solve.bounds.held_karp.radial import RadialCuts
from georoute.solve.bounds.held_karp.relaxation import Relaxation
from georoute.solve.bounds.held_karp.subgradient import ascend
from georoute.solve.bounds.route_limits import Reach, cost_limit, duration_limits
from georoute.solve.bounds.slot_kinds import work_limits
from georoute.solve.bounds.stop_graph import StopGraph
from georoute.solve.control import Control
from georoute.solve.model.check import TOLERANCE
from georoute.solve.model.features import ADDITIVE, Feature, handles, relaxed
from georoute.solve.model.metric import ANYWHERE, MATRIX, PLANE, PLANE_NEAREST, leg_costs
from georoute.solve.model.problem import Problem
from georoute.solve.model.schedule import TIME_TOLERANCE
from georoute.solve.model.solution import Solution
from georoute.solve.model.visits import UNPINNED

_DROPPED = (
    Feature.LENGTH_LIMIT
    | Feature.CAPACITY
    | Feature.CLOCK
    | Feature.BALANCE
    | Feature.SUPERVISOR_LIMIT
)
_SIZES, _WORK = (0, 100, 1_000, 20_000), (2e4, 2e5, 1e6, 3.5e6)
_MORE_IF_TIMED = 4
# Before a slower method: the part of the work that settles a forest, and the work per second left.
_SETTLING, _FIRST_WORK_PER_SECOND = 0.3, 1.5e5
_SHARE_BEFORE_CUTS = 0.4
# Enough for a first spanning forest of 20,000 points, which is far tighter than the trivial bound.
_GRACE = 1.5e5
_ROWS_IN_BATCH = 200
_MOST_CUT, _CUT_WORK_PER_STOP = 400, 5e3


def default_budget(size: int, control: Control) -> Budget:
    """What a bound for this many stops may take."""
    work = float(np.interp(size, _SIZES, _WORK))
    return Budget(control, work, work * _MORE_IF_TIMED, _GRACE)


def first_budget(size: int, control: Control) -> Budget:
    """What a forest may take where a slower method follows, which may end with no result.

    Under a time limit it is work, and not a share of the time: a short limit goes to it whole.
    """
    work = float(np.interp(size, _SIZES, _WORK))
    timed = max(work * _SETTLING, control.remaining() * _FIRST_WORK_PER_SECOND)
    return Budget(control, work, min(timed, work * _MORE_IF_TIMED), _GRACE)


def additive_relaxation(problem: Problem) -> Problem | None:
    """The same routes under additive limits alone, with every stop served, if there are such."""
    slots = problem.slots
    if slots.optional.any() or slots.min_stops.min() < 1 or problem.visits.counts.max() > 1:
        return None
    pins = problem.pins if slots.supervisor_count == len(slots) else None
    if pins is not None:
        pins = np.append(slots.supervisors.argsort(), UNPINNED)[pins]
    late = 2 * TIME_TOLERANCE * problem.has_clock
    slots = slots.changed(
        max_duration=work_limits(slots) + late, supervisors=np.arange(len(slots)), days=0
    )
    visits = replace(problem.visits, pins=pins, priorities=None, patterns=None)
    simpler = relaxed(replace(problem, slots=slots, visits=visits, day_count=1), _DROPPED)
    simpler = relaxed(simpler, Feature.UNEQUAL_LIMITS)
    return simpler if additive_bound.accepts(simpler) else None


@handles(ADDITIVE)
def additive_bound(problem: Problem, control: Control, incumbent: Solution, cuts: bool) -> float:
    """No solution costs less than this. With `cuts`, a split may also get cutting planes.

    Without them, the time that the forest does not need is left for the caller's next method.
    """
    graph = StopGraph(problem, directed=not problem.metric.symmetric)
    best = _trivial_bound(graph)
    with suppress(BudgetSpentError):
        for bound in _bounds(graph, control, incumbent, cuts):
            best = max(best, bound)
            if best >= incumbent.cost * (1 - TOLERANCE):
                break
    return best


def _trivial_bound(graph: StopGraph) -> float:
    """A weak bound that is ready even when the time is already up."""
    problem, metric = graph.problem, graph.problem.metric
    if metric.kind == MATRIX:
        stops = problem.stops[:_ROWS_IN_BATCH]
        legs = leg_costs(metric, stops[:, None], np.arange(problem.place_count))
        legs[np.arange(len(stops)), stops] = np.inf
        paid = max(len(stops) - int((problem.ends == ANYWHERE).sum()), 0)
        return graph.objective_bound(float(np.sort(legs.min(axis=1))[:paid].sum()))
    # Some route reaches the stop that is farthest from all starts.
    starts = np.unique(np.where(problem.starts == ANYWHERE, problem.stops[0], problem.starts))
    if len(starts) > _ROWS_IN_BATCH:
        return graph.objective_bound(0.0)
    straight = metric._replace(kind=PLANE)
    farthest = leg_costs(straight, starts[:, None], problem.stops).min(axis=0).max()
    rounding = graph.most_stops * metric.scale / 2 if metric.kind == PLANE_NEAREST else 0.0
    return graph.objective_bound(max(float(farthest) - rounding, 0.0))


def _bounds(graph: StopGraph, control: Control, incumbent: Solution, cuts: bool) -> Iterator[float]:
    problem, size = graph.problem, graph.size
    budget = (default_budget if cuts else first_budget)(size, control)
    if problem.route_count == 1:
        relaxation = Relaxation(graph, None, graph.paths(incumbent), budget)
        for certificate in ascend(relaxation, budget):
            yield graph.objective_bound(certificate.travel)
    elif problem.objective == "longest" or size > _MOST_CUT or not cuts:
        yield from _split_bounds(graph, budget, incumbent)
    else:
        # The forest's multipliers settle early here, and cuts around any set of stops go further.
        brief = replace(control, effort=control.effort * _SHARE_BEFORE_CUTS)
        yield from _split_bounds(graph, first_budget(size, brief), incumbent)
        work = size * _CUT_WORK_PER_STOP
        budget = Budget(control, work, work * _MORE_IF_TIMED)
        budget.count(0)
        yield from map(graph.objective_bound, Root(problem, incumbent, budget).bounds())


def _split_bounds(graph: StopGraph, budget: Budget, incumbent: Solution) -> Iterator[float]:
    """For `longest`, each bound supposes a limit on the routes' cost, and holds up to it."""
    longest = graph.problem.objective == "longest"
    supposed = cost_limit(graph, incumbent.cost, budget)
    farthest = graph.rounded_up(float(supposed.alone.max()))
    yield farthest
    yield graph.objective_bound(_round_trips(graph, supposed.reach))
    limits = duration_limits(graph.problem, budget)
    radial = RadialCuts(graph, supposed.reach)
    radial.restrict([*limits, supposed] if longest else limits)
    best = farthest
    for certificate in ascend(Relaxation(graph, radial, graph.paths(incumbent), budget), budget):
        bound = graph.objective_bound(certificate.travel)
        yield min(bound, supposed.most) if supposed.most < incumbent.cost else bound
        if longest:
            best = max(best, min(bound, supposed.most))
            most = min((supposed.most + max(bound, best)) / 2, incumbent.cost)
            supposed = supposed._replace(most=most)
            radial.restrict([*limits, supposed])


def _round_trips(graph: StopGraph, reach: Reach) -> float:
    """Each route travels to its farthest stop, and can take only so many of the far ones."""
    farthest_first = np.sort(reach.before + reach.after)[::-1]
    routes = graph.problem.route_count
    earlier = np.arange(routes)
    left_for_rest = (routes - earlier) * graph.fewest_stops
    taken = np.minimum(earlier * graph.most_stops, graph.size - left_for_rest)
    return float(farthest_first[taken].sum())
