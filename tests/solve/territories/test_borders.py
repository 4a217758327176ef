"""The annealing's running totals against plain recomputation, and the measures against shapely."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from benchmarks.problems import closed_routes
from georoute.solve.control import Control
from georoute.solve.model.check import checked
from georoute.solve.model.metric import ANYWHERE, leg_costs
from georoute.solve.territories import Request, solving
from georoute.solve.territories.design import Design
from georoute.solve.territories.measures import distances_outside, intruders
from georoute.solve.territories.request import TerritoryPlan
from georoute.solve.territories.search import search_territories


@pytest.mark.kernel
@pytest.mark.small_kernel
@pytest.mark.parametrize("end", [0, ANYWHERE])
def test_totals_agree_with_the_tours(end):
    points, pins = np.random.default_rng(0).random((19, 2)), np.array([-1] * 17 + [0, 2])
    problem = closed_routes(points, 3, ends=[end] * 3, balance=0.2, pins=pins)
    design = Design(problem, Request(addresses=np.arange(19)), Control(effort=0.01))
    chain, units = design.chain, design.units
    assert design.owners[17:].tolist() == [0, 2]
    for person, (start, last) in enumerate(units.bases):
        tour = chain.tour_of(person)
        path, own = np.array([start, *tour, last]), units.positions[tour]
        assert sorted(tour) == np.flatnonzero(chain.owners == person).tolist()
        assert 5 <= len(tour) <= 7
        travel = leg_costs(units.metric, path[:-1], path[1:]).sum()
        assert chain.territories.travel[person] == pytest.approx(travel)
        spread = np.linalg.norm(own - own.mean(axis=0), axis=1).sum()
        assert chain.territories.spread[person] == pytest.approx(spread)


@pytest.mark.kernel
def test_with_no_time_at_all_there_is_still_a_balanced_plan():
    problem = closed_routes(np.random.default_rng(1).random((401, 2)) ** 3, 8, balance=0.1)
    plan = search_territories(problem, Request(addresses=np.arange(401)), Control().within(0))
    assert all(45 <= len(stops) <= 55 for stops in plan.solution.routes)


@pytest.mark.parametrize("count", [1, 2, 3, 9])
def test_distances_from_a_hull(count):
    random = np.random.default_rng(count)
    own, others = random.random((count, 2)), random.random((50, 2))
    expected = shapely.distance(shapely.multipoints(own).convex_hull, shapely.points(others))
    assert distances_outside(own, others).clip(0) == pytest.approx(expected)


def test_the_edge_of_a_hull_is_not_inside_it():
    points = np.array([[0, 0], [4, 0], [0, 4], [2, 2], [1, 1], [9, 9]], float)
    assert intruders(points, np.array([0, 0, 0, 1, 1, 1])).nonzero()[0].tolist() == [4]


def test_a_reserve_is_refused():
    problem = closed_routes(np.eye(2))
    problem = closed_routes(np.eye(2), reserve=problem.slots)
    with pytest.raises(AssertionError, match="does not handle RESERVE"):
        search_territories(problem, Request(addresses=np.arange(2)), Control())


def test_an_interruption_ends_a_chain_that_cannot_keep_its_limits(monkeypatch):
    problem = closed_routes(np.random.default_rng(2).random((61, 2)), 3, balance=0.1)
    chain = Design(problem, Request(addresses=np.arange(61)), Control(effort=0.01)).chain
    chain.most[:] = 1
    control, moves, run = Control(), [], chain._run
    control.interrupted.set()
    monkeypatch.setattr(
        chain, "_run", lambda count, *rest: moves.append(count) or run(count, *rest)
    )
    chain.anneal((1.0, 0.1), 100_000, control)
    assert chain.rank.beyond_limits
    assert sum(moves) < 10_000


def test_territories_that_miss_a_site_are_kept_when_later_teams_find_none(monkeypatch):
    problem = closed_routes(np.random.default_rng(3).random((9, 2)), priorities=np.ones(9))
    problem, found = replace(problem, reserve=problem.slots), []

    def only_the_first(team, request, control, **_):
        partial = checked(team, [team.stops[1:]]) if not found else None
        found.append(partial and TerritoryPlan(team, partial, np.zeros(9, np.int64)))
        return found[-1]

    monkeypatch.setattr(solving, "search_territories", only_the_first)
    plan = solving.find_territories(problem, lambda _: Request(addresses=np.arange(9)), Control())
    assert len(found) > 1
    assert plan is found[0]
