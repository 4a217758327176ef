"""A bound or a prover never sees a feature that it has not declared."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.problems import closed_routes
from georoute.solve import bounds, exact
from georoute.solve.bounds.additive import additive_bound
from georoute.solve.bounds.column_generation.bound import cost_generation, route_count_bounds
from georoute.solve.bounds.held_karp.route_count import fewest_routes_bound
from georoute.solve.bounds.moats import moat_bounds
from georoute.solve.control import Control
from georoute.solve.exact.additive import settle
from georoute.solve.exact.branch_and_cut.tree import branch_and_cut
from georoute.solve.exact.enumeration import settle_by_enumeration
from georoute.solve.exact.route_pool.tree import branch_and_price
from georoute.solve.exact.set_partitioning.split import split_exactly
from georoute.solve.model.check import checked
from georoute.solve.model.features import Feature

POINTS = np.random.default_rng(0).random((7, 2))
LOADED = closed_routes(POINTS, 2, loads=np.ones(7), capacity=3.0)
OPTIONAL = closed_routes(POINTS, 2, priorities=np.ones(7))
WITH_RESERVE = replace(LOADED, reserve=LOADED.slots)
ADDITIVE = [additive_bound, fewest_routes_bound, settle, branch_and_cut, split_exactly]
GENERAL = [moat_bounds, cost_generation, route_count_bounds, settle_by_enumeration]


@pytest.mark.parametrize(
    ("solver", "problem", "feature"),
    [
        *((solver, LOADED, "CAPACITY") for solver in ADDITIVE),
        (branch_and_price, OPTIONAL, "OPTIONAL_VISITS"),
        *((solver, WITH_RESERVE, "RESERVE") for solver in GENERAL),
    ],
)
def test_an_undeclared_feature_is_refused(solver, problem, feature):
    with pytest.raises(AssertionError, match=f"does not handle .*{feature}"):
        solver(problem)


def test_a_feature_that_nothing_declares_gets_no_bound_and_no_proof(monkeypatch):
    for solver in (*GENERAL, branch_and_price):
        monkeypatch.setattr(solver, "declared", solver.declared & ~Feature.CAPACITY)
    plan = checked(LOADED, LOADED.stops.reshape(2, 3))
    assert bounds.lower_bound(LOADED, Control(), plan) is None
    assert not exact.is_small(LOADED)
    assert exact.prove(LOADED, Control(), plan) is plan
