"""A lower bound on the number of supervisors, whichever kinds are added from the reserve."""

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from georoute.core.arrays import Floats
from georoute.errors import InfeasibleError
from georoute.solve.bounds.additive import additive_relaxation, default_budget
from georoute.solve.bounds.budget import Budget, BudgetSpentError
from georoute.solve.bounds.column_generation.bound import (
    before_generation,
    generation_budget,
    memory_for,
    route_count_bounds,
    suits,
)
from georoute.solve.bounds.declared import GENERAL
from georoute.solve.bounds.demand import Demand, required_demand
from georoute.solve.bounds.enumeration.tables import Either, Joined, Summing
from georoute.solve.bounds.enumeration.team import SMALL_WORK, TeamTables, table_work
from georoute.solve.bounds.held_karp.route_count import fewest_routes_bound
from georoute.solve.bounds.moats import moat_bounds
from georoute.solve.bounds.route_limits import visit_shares, whole_routes
from georoute.solve.bounds.slot_kinds import by_node, with_reserve, work_limits
from georoute.solve.bounds.unservable import unservable
from georoute.solve.control import Control
from georoute.solve.model.features import Feature, handles
from georoute.solve.model.problem import Problem
from georoute.solve.model.slots import Slots

_ROUNDING = 1e-7
_STILL_TO_GAIN = 2


def fewest_supervisors_bound(problem: Problem, control: Control) -> int:
    """No smaller team, of the problem's own people and any from its reserve, has a solution.

    Only the stops that may not be left out count. Raises `InfeasibleError` on a proof that no
    team has one. For a few stops the bound is exact, but for balance and `max_supervisors`.
    """
    problem, added = problem.lenient, 0.0
    if len(problem.stops) and _additions.accepts(problem):
        for bound in _additions(problem, control):
            added = max(added, bound)
            if added > _most_additions(problem):
                raise InfeasibleError("No number of supervisors fits.", proven=True)
    return problem.slots.supervisor_count + int(added)


@handles(GENERAL | Feature.RESERVE)
def _additions(problem: Problem, control: Control) -> Iterator[float]:
    """Lower bounds on the supervisors to add."""
    everyone, demand = with_reserve(problem), required_demand(problem)
    loads = by_node(problem, problem.visits.loads)[:-1]
    yield _to_hold(
        problem, everyone.slots.max_stops.astype(float), demand.least_sum(np.ones(len(loads)))
    )
    yield _to_hold(problem, everyone.slots.capacity, demand.least_sum(loads))
    if table_work(everyone) <= SMALL_WORK and everyone.same_supervisor | (demand.counts == 1).all():
        with suppress(BudgetSpentError):
            budget = Budget(control.time_share(0.7), 2 * SMALL_WORK)
            yield from _exact_additions(problem, demand, budget)
            return
    if len(unservable(problem, control.time_share(0.2), problem.stops[demand.required])):
        yield math.inf
    added = 0.0
    with suppress(BudgetSpentError):
        budget = default_budget(len(loads), control.time_share(0.2))
        for bound in _for_time(problem, demand, budget):
            yield (added := max(added, bound))
    each = _by_supervisor(problem.reserve, np.ones(everyone.route_count - problem.route_count))
    routes = problem.route_count + added * each.max(initial=0)
    timed = np.isfinite(work_limits(everyone.slots)).all()
    by_columns = bool(timed and routes > 1 and suits(everyone, routes, control))
    counts = _by_columns(everyone, demand, control) if by_columns else ()
    brief = before_generation(control) if by_columns else control
    for count in itertools.chain(_by_forests(problem, demand, brief, by_columns), counts):
        yield _to_hold(problem, np.ones(everyone.route_count), count)


def _by_columns(everyone: Problem, demand: Demand, control: Control) -> Iterator[float]:
    """Lower bounds on the routes that have stops, until the next whole one is out of reach."""
    budget, best = generation_budget(everyone, control), 0.0
    with suppress(BudgetSpentError):
        for routes in route_count_bounds(everyone, demand, memory_for(control), budget):
            yield routes
            if math.ceil(routes + _STILL_TO_GAIN * abs(routes - best)) <= math.ceil(routes):
                return
            best = routes


def _exact_additions(problem: Problem, demand: Demand, budget: Budget) -> Iterator[float]:
    everyone = replace(with_reserve(problem), objective="total", minimizes_duration=False)
    if everyone.travel_time is not None:
        # Costs do not matter here, and as times they leave fewer labels undominated.
        everyone = replace(everyone, metric=everyone.travel_time)
    summing, own = Summing(False, budget), problem.slots.supervisor_count
    people = TeamTables(everyone, budget).supervisors(summing)
    required = int((1 << np.flatnonzero(demand.required)).sum())
    enough = np.arange(len(people[0].costs)) & required == required
    team = None
    for added in range(-own, int(_most_additions(problem))):
        if added >= 0:
            if (team.costs[enough].min() if team else math.inf if required else 0.0) < math.inf:
                return
            yield added + 1
        person = people[added + own] if added < 0 else Either(people[own:])
        team = Joined(team, person, summing) if team else person
    if team is None or team.costs[enough].min() == math.inf:
        yield math.inf


def _for_time(problem: Problem, demand: Demand, budget: Budget) -> Iterator[float]:
    everyone = with_reserve(problem)
    shares = visit_shares(everyone, budget)
    routes = max(whole_routes(np.array([demand.least_sum(row) for row in shares])).max(), 0)
    yield _to_hold(problem, np.ones(everyone.route_count), routes)
    limits = work_limits(everyone.slots).clip(0)
    if everyone.travel_time is None or not np.isfinite(limits).any():
        return
    service = demand.least_sum(problem.visits.service[problem.stops])
    # Any number of routes may have a free end, and one for each visit is the most that do.
    widest = _with_free_slots(problem, int(demand.counts.sum()))
    for travel in moat_bounds(replace(widest, metric=everyone.travel_time), demand, budget):
        yield _to_hold(problem, limits, service + travel)


def _by_forests(problem: Problem, demand: Demand, control: Control, first: bool) -> Iterator[float]:
    """Lower bounds on the routes that have stops."""
    everyone = with_reserve(problem).with_visits(pins=None)
    slots, bases = everyone.slots, np.column_stack([everyone.starts, everyone.ends])
    if demand.required.all() and (bases == bases[0]).all() and (bases[0, 0] >= 0):
        used = slots.changed(optional=False, min_stops=np.maximum(slots.min_stops, 1))
        if additive := additive_relaxation(replace(everyone, slots=used)):
            busy = ~problem.slots.optional & (problem.slots.min_stops > 0)
            additive = additive.with_route_count(max(int(busy.sum()), 1))
            routes = fewest_routes_bound(additive, control, first=first)
            yield routes if routes <= additive.most_routes else math.inf


def _with_free_slots(problem: Problem, count: int) -> Problem:
    everyone, reserve = with_reserve(problem), problem.reserve
    if reserve is None:
        return everyone
    free = np.argmax((reserve.starts < 0) * 1 + (reserve.ends < 0))
    if min(reserve.starts[free], reserve.ends[free]) >= 0:
        return everyone
    return replace(everyone, slots=everyone.slots.joined(reserve.take(np.full(count, free))))


def _to_hold(problem: Problem, by_slot: Floats, amount: float) -> float:
    """The supervisors to add for all slots to hold this much. The reserve's slots come last."""
    if amount == math.inf:
        return math.inf
    lacking = amount * (1 - _ROUNDING) - by_slot[: problem.route_count].sum()
    if lacking <= 0:
        return 0
    each = _by_supervisor(problem.reserve, by_slot[problem.route_count :]).max(initial=0.0)
    return max(math.ceil(lacking / each), 1) if each > 0 else math.inf


def _most_additions(problem: Problem) -> float:
    """More are of no use, or would leave someone short of stops. It is -1 if the team does."""
    spare = float(problem.visits.counts.sum() - _least_stops(problem.slots).sum())
    if problem.reserve is None or spare < 0:
        return 0 if spare >= 0 else -1
    return spare // max(_by_supervisor(problem.reserve, _least_stops(problem.reserve)).min(), 1)


def _least_stops(slots: Slots) -> Floats:
    return np.where(slots.optional, 0.0, slots.min_stops)


def _by_supervisor(slots: Slots | None, by_slot: Floats) -> Floats:
    return by_slot if slots is None else np.bincount(slots.supervisors, by_slot).astype(np.float64)
