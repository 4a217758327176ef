"""The benchmark that holds bounds to best-known values can fail, and skips nothing."""

import numpy as np
import pytest

from benchmarks import best_known_bounds
from benchmarks.best_known_bounds import check_case
from benchmarks.problems import closed_routes
from benchmarks.schedule_cases import Case
from georoute.solve.model.check import is_sound
from georoute.solve.model.metric import point_metric

pytestmark = pytest.mark.kernel

LINE = point_metric(np.array([[0, 0], [10, 0], [20, 0], [30, 0], [40, 0]]))
TOUR = closed_routes(LINE)
SCORED = closed_routes(LINE, travel_length=LINE, max_length=45.0, priorities=np.ones(5))


@pytest.mark.parametrize(("problem", "true", "false"), [(TOUR, 80, 75), (SCORED, 2, 3)])
def test_a_value_beyond_the_bound_is_a_fault(problem, true, false):
    assert check_case(Case("", problem, true)).fault is None
    assert check_case(Case("", problem, false)).fault


def test_a_case_without_a_plan_is_still_checked(monkeypatch):
    monkeypatch.setattr(best_known_bounds, "search", lambda *_: None)
    outcome = check_case(Case("", TOUR, 80))
    assert (outcome.fault, outcome.has_plan) == (None, False)
    assert check_case(Case("", TOUR, 75)).fault


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "bound", [lambda *_: is_sound(2, 1) * 1.0, lambda _, __, plan: plan.cost, lambda *_: None]
)
def test_a_dropped_or_clipped_or_absent_bound_is_a_fault(bound, monkeypatch):
    monkeypatch.setattr(best_known_bounds.bounds, "lower_bound", bound)
    assert check_case(Case("", TOUR, 80)).fault
