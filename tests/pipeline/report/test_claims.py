"""What a plan or a refusal calls proven is true, under the conditions that it states."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

import georoute
from benchmarks.problems import closed_routes
from georoute.pipeline import planning
from georoute.pipeline.solving.run_control import INVALID_BOUND
from georoute.pipeline.solving.solved import Solved
from georoute.solve.model.check import InvalidBoundWarning, bounded, checked
from tests.pipeline.schedules.lists import sites_with


def test_pinned_sites_that_do_not_fit_leave_a_plan_for_the_rest(tmp_path):
    path = sites_with(tmp_path, 8, who=["Ana"] * 3 + ["Beto"] * 3)
    options = {"pin": "who", "min_stops": 2, "max_stops": 2, "best_effort": True}
    plan = georoute.plan(path, supervisors="auto", **options)
    assert [len(route.stops) for route in plan.routes] == [2, 2]


def test_a_team_that_cannot_serve_all_is_no_proof_against_serving_some(tmp_path):
    options = {"capacity": 2, "balance": 5, "best_effort": True, "supervisors": "auto"}
    path = sites_with(tmp_path, 4, load=[2, 1, 1], who=["Ana", "Beto", "Beto"])
    # One site each would be in balance, but only teams that serve all three are tried.
    with pytest.raises(georoute.InfeasibleError) as caught:
        georoute.plan(path, pin="who", **options)
    assert not caught.value.proven


def test_the_fewest_of_a_roster_says_that_everyone_on_it_works(tmp_path):
    path, people = tmp_path / "team.toml", '[{name = "Ana"}, {name = "Beto"}]'
    path.write_text(f'sites = "{sites_with(tmp_path, 5).name}"\nsupervisors = {people}\n')
    plan = georoute.plan(path, supervisors="auto", max_stops=9)
    claim = "proven to be the fewest that fit, where every named supervisor keeps a route."
    assert f"2 supervisors: {claim}" in plan.notes


def test_no_gap_on_travel_is_stated_where_another_choice_has_other_visits(tmp_path):
    path = sites_with(tmp_path, 5, visit_minutes=[10, 20, 30, 40])
    assert georoute.plan(path, max_stops=3, best_effort=True).travel_gap is None
    assert georoute.plan(path, max_stops=4, best_effort=True).travel_gap == 0


def test_serving_most_under_a_rule_that_yields_is_not_serving_most():
    problem = closed_routes(np.random.default_rng(0).random((5, 2)), priorities=np.ones(5))
    more, less = (checked(problem, [problem.stops[:count]]) for count in (3, 2))
    strict = Solved(problem, bounded(replace(more, most_served=True), more.cost))
    solution = strict.with_bound_of(bounded(less, less.cost / 2)).solution
    assert (solution.most_served, solution.optimal) == (False, False)


def test_a_bound_above_the_reported_cost_is_dropped(tmp_path, monkeypatch):
    def overstated(job, solved):
        twice = 2 * solved.solution.cost
        return replace(solved, solution=replace(solved.solution, cost=twice, lower_bound=twice))

    monkeypatch.setattr(planning, "_addresses_together", overstated)
    path = sites_with(tmp_path, 5)
    with pytest.raises(InvalidBoundWarning):
        georoute.plan(path)
    with warnings.catch_warnings(record=True) as printed:
        warnings.resetwarnings()
        plan = georoute.plan(path)
    assert (plan.optimal, plan.lower_bound, plan.warnings) == (False, None, (INVALID_BOUND,))
    assert InvalidBoundWarning not in [warning.category for warning in printed]
