"""The split search as its callers see it."""

import itertools
import math
import sys
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.problems import closed_routes
from georoute.solve.control import Control
from georoute.solve.model.check import checked, violation
from georoute.solve.model.metric import ANYWHERE, leg_costs, matrix_metric
from georoute.solve.model.visits import UNPINNED
from georoute.solve.vrp.additive import memetic, search, search_split
from tests.solve.brute_force import optimum, random_problem

FEATURES = ["plain", "longest", "open", "bases", "one_way", "pins", "duration", "everything"]


def town(feature, size, routes):
    """A feasible problem on random points, with one feature or all of them."""
    random = np.random.default_rng(size)
    share, nodes = size // routes, np.arange(size)
    problem = closed_routes(
        random.uniform(0, 100, (size, 2)),
        routes,
        min_stops=share * 3 // 4,
        max_stops=share * 5 // 4,
    )
    service, starts, ends = random.uniform(0, 5, size), problem.starts, problem.ends
    if feature in ("longest", "everything"):
        problem = replace(problem, objective="longest", minimizes_duration=True)
    if feature in ("bases", "everything"):
        starts, ends = np.arange(routes) % 3, np.arange(routes) % 2
    if feature in ("open", "everything"):
        ends = np.where(np.arange(routes) % 3, ANYWHERE, ends)
    problem = problem.with_slots(starts=starts, ends=ends)
    problem = problem.with_visits(stops=nodes[starts.max() + 1 :], service=service)
    if feature in ("one_way", "everything"):
        legs = leg_costs(problem.metric, nodes[:, None], nodes)
        problem = replace(problem, metric=matrix_metric(legs * random.uniform(1, 1.3, legs.shape)))
    if feature in ("pins", "everything"):
        pins = np.full(size, UNPINNED)
        pins[-2 * routes :] = np.arange(2 * routes) % routes
        problem = problem.with_visits(pins=pins)
    if feature in ("duration", "everything"):
        limit = 250 + 2.5 * share + 120 * math.sqrt(size) / routes
        problem = replace(problem, travel_time=problem.metric).with_slots(max_duration=limit)
    return problem


def pins_fit(problem):
    """Whether the stop bounds and the pins agree, as callers ensure."""
    return optimum(problem.with_slots(max_duration=math.inf)) < math.inf


def same_routes(one, other):
    return [r.tolist() for r in one.routes] == [r.tolist() for r in other.routes]


@pytest.fixture
def always_decomposed(monkeypatch):
    """Sends problems of a few hundred stops down the path of large ones."""
    monkeypatch.setattr(memetic, "_MOST_NODES", 100)


@pytest.mark.parametrize("seed", range(200))
def test_finds_the_optimum_of_small_problems(seed):
    problem = random_problem(seed)
    if not pins_fit(problem):
        problem = problem.with_visits(pins=None)
    found = search_split(problem, Control(seed=seed))
    assert (found.cost if found else math.inf) == pytest.approx(optimum(problem))


def test_the_total_breaks_ties_of_the_longest():
    near = np.column_stack([np.arange(1.0, 41.0), np.zeros(40)])
    problem = closed_routes(np.vstack([[0, 0], [-500, 0], near]), 3, objective="longest")
    found = search_split(problem, Control())
    assert sorted(found.route_costs) == pytest.approx([2, 80, 1000])


def test_the_longest_falls_even_where_the_total_must_double():
    angles = np.linspace(0, 0.2, 48)
    arc = 1000 * np.column_stack([np.cos(angles), np.sin(angles)])
    beside_depot = np.column_stack([np.arange(4.0), np.zeros(4)])
    problem = closed_routes(np.vstack([beside_depot, arc]), 4, objective="longest")
    found = search_split(problem, Control())
    assert found.cost == pytest.approx(2000 + 11 * np.linalg.norm(arc[1] - arc[0]))


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.kernel
def test_decomposition_comes_close_to_the_search_of_the_whole(feature, monkeypatch):
    problem = town(feature, 600, 12)
    whole = search_split(problem, Control(effort=0.05))
    monkeypatch.setattr(memetic, "_MOST_NODES", 100)
    decomposed = search_split(problem, Control(effort=0.05))
    assert violation(problem, decomposed.routes) is None
    assert decomposed.cost == pytest.approx(whole.cost, rel=0.15)


@pytest.mark.parametrize("feature", ["plain", "everything"])
@pytest.mark.kernel
def test_long_routes_are_improved_from_a_given_plan(feature, always_decomposed):
    problem = town(feature, 900, 3)
    first = search_split(problem, Control(effort=0.002))
    better = search_split(problem, Control(effort=0.05), first)
    assert violation(problem, better.routes) is None
    assert better.cost < first.cost


@pytest.mark.parametrize("size", [60, 300])
@pytest.mark.parametrize("objective", ["total", "longest"])
@pytest.mark.parametrize(("places", "length"), [([0], 0), ([0, 7], 14)])
@pytest.mark.kernel
def test_repeated_points(size, objective, places, length, always_decomposed):
    points = np.column_stack([np.resize(places, size), np.zeros(size)])
    found = search_split(closed_routes(points, 3, objective=objective), Control(effort=0.2))
    assert found.cost == length


@pytest.mark.parametrize("size", [70, 600])
def test_the_seed_alone_decides_the_result(size, always_decomposed):
    problem = town("everything", size, 7)
    one, three = (search_split(problem, Control(effort=0.05, threads=n)) for n in (1, 3))
    assert same_routes(one, three)


@pytest.mark.parametrize("size", [70, 2000])
@pytest.mark.parametrize("feature", ["plain", "pins", "bases"])
def test_an_expired_control_still_gets_a_valid_plan(size, feature):
    problem = town(feature, size, 7)
    assert violation(problem, search_split(problem, Control().within(0)).routes) is None


@pytest.mark.parametrize("size", [70, 300])
def test_a_deadline_is_kept_and_progress_is_reported(size, always_decomposed):
    ticks, costs = itertools.count(), []
    control = Control(clock=lambda: next(ticks) / 1000, report=costs.append).within(1.0)
    found = search_split(town("plain", size, 7), control)
    assert 0.95 < control.clock() < 1.05
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(found.cost)


@pytest.mark.parametrize("size", [70, 300])
def test_an_interruption_returns_the_best_so_far(size, always_decomposed):
    costs = []

    def interrupt(cost):
        costs.append(cost)
        control.interrupted.set()

    control = Control(report=interrupt, effort=3)
    assert search_split(town("plain", size, 7), control).cost == pytest.approx(costs[0])


def test_is_never_worse_than_the_initial_plan():
    problem = town("plain", 150, 5)
    good = search_split(problem, Control(effort=0.2))
    assert search_split(problem, Control(effort=0.001), good).cost <= good.cost
    poor = checked(problem, np.array_split(problem.stops, 5))
    assert search_split(problem, Control(effort=0.01), poor).cost < poor.cost / 2


def test_small_problems_need_neither_the_tour_search_nor_scipy(monkeypatch):
    monkeypatch.delattr(search, "search_tour")
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    problem = town("everything", 70, 7)
    assert violation(problem, search_split(problem, Control(effort=0.05)).routes) is None


@pytest.mark.parametrize("routes", [1, 3])
def test_more_stops_than_the_routes_have_room_for_give_no_plan(routes):
    problem = closed_routes(np.random.default_rng(0).random((20, 2)), routes, max_stops=6)
    assert search_split(problem, Control()) is None
