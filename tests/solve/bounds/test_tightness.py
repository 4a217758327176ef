"""Each bound stays as close to a good plan as it was, for the same seed and the same work."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.problems import closed_routes
from benchmarks.proofs import from_depot, layout_metric
from georoute.solve import bounds
from georoute.solve.auto import search
from georoute.solve.bounds import additive, cost
from georoute.solve.bounds.additive import additive_bound
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.demand import required_demand
from georoute.solve.bounds.moats import moat_bounds
from georoute.solve.control import Control
from georoute.solve.model.visits import Patterns, Windows

pytestmark = pytest.mark.kernel


def working_day(routes, places=81, **facts):
    metric = layout_metric("scattered", places, 1)
    timed = {"travel_time": metric, "service": np.full(places, 150.0), "max_duration": 3_400.0}
    return closed_routes(metric, routes, **timed | facts)


def with_windows():
    opens = np.random.default_rng(0).uniform(900, 3_500, 81)
    windows = Windows.of([[((time, time + 900),)] for time in opens])
    return working_day(16, optional=True, windows=windows, max_duration=np.inf, latest_return=6e3)


def week():
    days = np.eye(4, dtype=np.bool_)
    patterns = Patterns((days, days[:2] | days[2:]), np.arange(81) % 2)
    slots = {"supervisors": np.arange(16) // 4, "days": np.arange(16) % 4, "optional": True}
    return working_day(16, patterns=patterns, day_count=4, **slots)


def by_default(problem, plan):
    return bounds.lower_bound(problem, Control(), plan)


def by_forests(problem, plan):
    return additive_bound(problem, Control(), plan, False)


def by_cuts(problem, plan):
    return additive_bound(problem, Control(), plan, True)


def by_moats(problem, _):
    return max(moat_bounds(problem, required_demand(problem), Budget(Control(), math.inf)))


@pytest.mark.parametrize(
    ("bound", "problem", "least"),
    [
        (by_forests, from_depot(layout_metric("scattered", 200, 1)), 0.985),
        (by_forests, from_depot(layout_metric("scattered", 100, 1), 5), 0.87),
        (by_forests, from_depot(layout_metric("scattered", 100, 1), 3, "longest"), 0.9),
        (by_cuts, from_depot(layout_metric("clustered", 100, 1), 5), 0.99),
        (by_moats, week(), 0.55),
        (by_default, working_day(9), 0.965),
        (by_default, with_windows(), 0.96),
        (by_default, week(), 0.89),
        (by_default, working_day(4, optional=True, priorities=np.zeros(81)), 0.9),
    ],
)
def test_a_bound_is_close_to_the_plan(bound, problem, least):
    plan = search(problem, Control(effort=0.2))
    assert least < bound(problem, plan) / plan.cost <= 1 + 1e-9


@pytest.mark.parametrize("seconds_per_work", [1e-6, 5e-6])
@pytest.mark.parametrize(
    "problem", [working_day(19, 200), from_depot(layout_metric("scattered", 100, 1), 5)]
)
def test_a_short_limit_states_no_worse_than_forests_alone(problem, seconds_per_work, monkeypatch):
    plan, count, work = search(problem, Control(effort=0.05)), Budget.count, []
    monkeypatch.setattr(Budget, "count", lambda *call: (work.append(call[1]), count(*call)))

    def bound():
        work.clear()
        control = Control(clock=lambda: sum(work) * seconds_per_work)
        return bounds.lower_bound(problem, control.within(3e4 * seconds_per_work), plan)

    stated = bound()
    monkeypatch.setattr(cost, "suits", lambda *_: False)
    monkeypatch.setattr(additive, "_MOST_CUT", 0)
    assert stated >= bound() > 0.5 * plan.cost


def test_priced_routes_prove_the_fewest_supervisors_for_a_working_day():
    problem = working_day(1)
    fewest = bounds.fewest_supervisors_bound(replace(problem, reserve=problem.slots), Control())
    assert search(working_day(fewest), Control(effort=0.3)) is not None
