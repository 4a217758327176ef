"""Sets up column generation for a problem's cost, or for its number of routes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.column_generation.generation import Generation
from georoute.solve.bounds.column_generation.master_problem import Guess
from georoute.solve.bounds.column_generation.slot_groups import SlotGroup, grouped_slots, slot_group
from georoute.solve.bounds.declared import GENERAL
from georoute.solve.bounds.demand import Demand
from georoute.solve.bounds.route_counts import route_counts
from georoute.solve.bounds.route_limits import visit_shares
from georoute.solve.bounds.slot_kinds import by_node, work_limits
from georoute.solve.control import Control
from georoute.solve.model.features import handles
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution

_SIZES, _WORK = (0, 100, 350, 700), (1e5, 4e5, 1.2e6, 3e6)
# With more seconds or effort than this, the second of each pair holds.
_THOROUGH = 4
_LARGEST = (700, 35), (1_200, 60)
_MEMORIES = 5, 8
_SHARE_BEFORE = 0.15
_MOST_GROUPS, _MOST_STOPS_IN_GROUPS = 12, 800
_NEAR_PART, _EXPECTED_PART = 0.8, 0.9
# In the bound on the routes, the part of a full route's cost that is its working time.
_WORK_PART = 0.97


def suits(problem: Problem, routes: float, control: Control) -> bool:
    """Whether the stops are few enough, and the routes short enough, for the time that is left."""
    size, thorough = len(problem.stops), _is_thorough(control)
    most_stops, longest = _LARGEST[thorough]
    return 1 < size <= most_stops and problem.visits.counts.sum() <= longest * routes


def memory_for(control: Control) -> int:
    """How many neighbours of each stop a route remembers."""
    return _MEMORIES[_is_thorough(control)]


def before_generation(control: Control) -> Control:
    """The control for the quick bounds that come first: less work, and all the time they need."""
    return replace(control, effort=control.effort * _SHARE_BEFORE)


def generation_budget(problem: Problem, control: Control) -> Budget:
    """A time limit may be used to the end, though the duals mostly settle sooner."""
    return Budget(control, float(np.interp(len(problem.stops), _SIZES, _WORK)))


def _is_thorough(control: Control) -> bool:
    return (control.effort if control.deadline is None else control.remaining()) > _THOROUGH


@handles(GENERAL)
def cost_generation(
    problem: Problem, demand: Demand, incumbent: Solution, memory: int, budget: Budget
) -> Generation:
    """Its values bound the sum of the routes' costs, in plans no worse than the incumbent."""
    size = len(problem.stops)
    paths = [np.r_[size, np.searchsorted(problem.stops, route), size] for route in incumbent.routes]
    used, members = [path for path in paths if len(path) > 2], _members(problem)
    max_cost = incumbent.cost if problem.objective == "longest" else math.inf
    groups = [slot_group(problem, slots, used, max_cost, memory) for slots in members]
    visiting, shares = by_node(problem, problem.visit_costs)[:-1], visit_shares(problem, budget)
    near, trips = _near_and_far(groups, visiting)
    travel = (incumbent.route_costs.sum() - demand.least_sum(visiting)) * _EXPECTED_PART
    rest = max(travel - demand.least_sum(near), 0.0) / (demand.least_sum(trips) or 1.0)
    guess = Guess(visiting, near + trips * rest)
    generation = Generation(groups, route_counts(problem, members), demand, shares, guess)
    for group, slots in enumerate(members):
        generation.add_paths(group, [paths[slot] for slot in slots if len(paths[slot]) > 2])
    return generation


@handles(GENERAL)
def route_count_bounds(
    problem: Problem, demand: Demand, memory: int, budget: Budget
) -> Iterator[float]:
    """Bounds on the routes that have stops, if each kind of slot may be had any number of times.

    A route is given a cost of at most 1, and the bound is that of Farley (1990).
    """
    limit, time = float(work_limits(problem.slots).max()), problem.travel_time
    assert time is not None
    slots = problem.slots.changed(optional=True)
    timed = replace(problem, slots=slots, metric=time, minimizes_duration=True)
    groups, scale = [], _WORK_PART / (limit * (1 + 1e-6) + 1e-3)
    for members in _members(timed):
        group = slot_group(timed, members, [], math.inf, memory)
        costs = group.costs * scale
        costs[-1] += 1 - _WORK_PART
        groups.append(SlotGroup(members, costs, group.network))
    visiting, shares = problem.visits.service[problem.stops] * scale, visit_shares(timed, budget)
    near, trips = _near_and_far(groups, visiting)
    guess = Guess(visiting, near + trips * shares.max(axis=0))
    generation = Generation(groups, None, demand, shares, guess)
    return map(generation.value, generation.certificates(budget))


def _members(problem: Problem) -> list[Ints]:
    return grouped_slots(problem, min(_MOST_GROUPS, _MOST_STOPS_IN_GROUPS // len(problem.stops)))


def _near_and_far(groups: Sequence[SlotGroup], visiting: Floats) -> tuple[Floats, Floats]:
    """By stop, for first duals: its part of the nearest legs, and its trip from the base."""
    legs = np.min([group.costs for group in groups], axis=0) - np.append(visiting, 0.0)
    legs = np.minimum(legs, np.max(legs, where=legs < np.inf, initial=0.0))
    near = np.sort(legs[:, :-1], axis=0)[:2].mean(axis=0) * _NEAR_PART
    return near, legs[-1, :-1] + legs[:-1, -1]
