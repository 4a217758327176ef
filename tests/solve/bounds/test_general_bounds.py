"""Bounds under any mix of rules never pass the optimum, also when they are stopped early."""

import itertools
import math
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.problems import closed_routes
from georoute.errors import InfeasibleError
from georoute.solve import bounds
from georoute.solve.bounds import supervisors
from georoute.solve.bounds.budget import Budget, BudgetSpentError
from georoute.solve.bounds.demand import demand_like, fills_every_route
from georoute.solve.bounds.moats import moat_bounds
from georoute.solve.control import Control
from georoute.solve.model.check import InvalidBoundWarning, checked, route_totals, violation
from georoute.solve.model.metric import matrix_metric, point_metric
from georoute.solve.model.problem import problem_over
from georoute.solve.model.slots import route_slots
from tests.solve.bounds.cases import interrupted_after, overpriced, stopping_after
from tests.solve.bounds.rich_cases import fewest_supervisors, solved_rich, with_reserve

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize("seed", range(80))
def test_no_bound_exceeds_the_optimum(seed):
    problem, best = solved_rich(seed)
    if best is None:
        return
    served = np.concatenate(best.routes)
    assert not np.isin(bounds.unservable(problem, Control()), served).any()
    for control in (Control(effort=0.2), stopping_after(seed * 4), interrupted_after(seed * 2)):
        bound = bounds.lower_bound(problem, control, overpriced(best) if len(served) else best)
        assert 0 <= bound <= best.cost * (1 + 1e-9)
    travel = route_totals(problem, best.routes, problem.metric, None).sum()
    with suppress(BudgetSpentError):
        for bound in moat_bounds(problem, demand_like(problem, best), Budget(Control(), math.inf)):
            assert bound <= travel * (1 + 1e-9)


def bound_on_supervisors(problem):
    try:
        return bounds.fewest_supervisors_bound(problem, Control(effort=0.1))
    except InfeasibleError:
        return math.inf


@pytest.mark.parametrize("seed", range(50))
def test_the_bound_on_supervisors_is_exact_for_a_few_stops_and_valid_without_tables(
    seed, monkeypatch
):
    problem = with_reserve(seed)
    fewest = fewest_supervisors(problem)
    assert bound_on_supervisors(problem) == fewest
    monkeypatch.setattr(supervisors, "SMALL_WORK", 0)
    assert bound_on_supervisors(problem) <= fewest


@pytest.mark.small_kernel
def test_the_reserve_may_send_everyone_from_one_base():
    metric = point_metric(np.array([[0, 0], [1000, 0], [1010, 0], [990, 0], [1000, 10], [0, 5]]))
    reserve = route_slots([0, 1], [0, 1], max_duration=21.0)
    problem = closed_routes(metric, travel_time=metric, max_duration=21.0, reserve=reserve)
    assert bounds.fewest_supervisors_bound(problem, Control()) == 4
    with pytest.raises(InfeasibleError):
        bounds.fewest_supervisors_bound(problem.with_slots(max_duration=19.0), Control())


def far_by_the_direct_way():
    legs = np.full((4, 4), 100.0) - 100 * np.eye(4)
    legs[0, 1] = legs[1, 2] = legs[2, 0] = legs[1, 0] = 1.0
    metric = matrix_metric(legs)
    return closed_routes(metric, travel_time=metric, max_duration=10, priorities=np.ones(4))


def test_a_stop_is_within_reach_by_a_shortcut():
    assert bounds.unservable(far_by_the_direct_way(), Control()).tolist() == [3]


@pytest.mark.parametrize(("route", "proven"), [([1, 2], True), ([1], False)])
def test_a_plan_that_misses_only_the_unservable_serves_the_most(route, proven):
    problem = far_by_the_direct_way()
    solution = bounds.with_bound(problem, checked(problem, [np.array(route)]), Control())
    assert (solution.most_served, solution.optimal) == (proven, proven)


@pytest.mark.parametrize("most", [1, 2])
def test_full_routes_are_a_proof_only_where_no_plan_misses_less(most):
    metric, proofs = point_metric(np.random.default_rng(0).random((5, 2))), 0
    for priorities in itertools.combinations_with_replacement([-1, 0, 1, 2, math.inf], 4):
        slots = route_slots([0], [0], max_stops=most)
        problem = problem_over(metric, slots, priorities=np.array([0.0, *priorities]))
        choices = [
            [np.array(c, np.int64)]
            for n in range(5)
            for c in itertools.combinations(range(1, 5), n)
        ]
        plans = [checked(problem, routes) for routes in choices if not violation(problem, routes)]
        for plan in plans:
            if fills_every_route(problem, plan):
                proofs += 1
                assert plan.missed == min(other.missed for other in plans)
    assert proofs


@pytest.mark.parametrize(("second", "proven"), [([3, 4], True), ([3], False)])
def test_full_routes_of_equal_stops_serve_the_most(second, proven):
    metric = point_metric(np.random.default_rng(0).random((7, 2)))
    problem = problem_over(metric, route_slots([0, 0], [0, 0], max_stops=2), priorities=np.ones(7))
    plan = checked(problem, [np.array([1, 2]), np.array(second)])
    assert bounds.with_bound(problem, plan, Control(effort=0.01)).most_served == proven


def test_a_bound_above_the_plan_is_reported_and_is_no_proof():
    problem = closed_routes(np.random.default_rng(0).random((9, 2)))
    too_cheap = replace(checked(problem, [problem.stops]), cost=0.5)
    with pytest.warns(InvalidBoundWarning):
        assert not bounds.with_bound(problem, too_cheap, Control()).optimal
