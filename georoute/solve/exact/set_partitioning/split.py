"""The exact split of a few stops, for either objective."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.stop_graph import StopGraph
from georoute.solve.exact.branch_and_cut.tree import branch_and_cut
from georoute.solve.exact.set_partitioning.columns import Pick, kinds_of
from georoute.solve.exact.set_partitioning.partition import partitions
from georoute.solve.exact.set_partitioning.subset_table import cheapest_order, step_costs
from georoute.solve.exact.state import ProofState
from georoute.solve.model.check import TOLERANCE, checked, violation
from georoute.solve.model.features import ADDITIVE, handles
from georoute.solve.model.problem import Problem
from georoute.solve.model.solution import Solution
from georoute.solve.model.subproblem import Subproblem, subproblem

_TIE = 1 + TOLERANCE / 1000
_TIE_BREAK_WORK, _TIE_BREAK_WORK_IF_TIMED = 7e5, 5e6
_CLOSE = 0.99


@handles(ADDITIVE)
def split_exactly(problem: Problem, state: ProofState, budget: Budget) -> None:
    """Settle the state, unless the budget ends first."""
    graph = StopGraph(problem, directed=True)
    splitter = _Splitter(graph, state.cost * _TIE, budget)
    if problem.objective == "total":
        for solution in splitter.solutions(math.inf, graph.just_under(state.cost)):
            state.offer(solution)
        state.raise_bound(math.inf)
        return
    _shorten_longest(splitter, state)
    if state.best is not None:
        splitter.budget = Budget(budget.control, _TIE_BREAK_WORK, _TIE_BREAK_WORK_IF_TIMED)
        total = graph.just_under(float(state.best.route_costs.sum()))
        for solution in splitter.solutions(state.cost * _TIE, total):
            state.offer(solution)


def _shorten_longest(splitter: "_Splitter", state: ProofState) -> None:
    """Ask in turn for anything better than the best, and for something halfway to the bound."""
    graph, halve = splitter.graph, False
    while not state.settled:
        most_cost = (state.bound + state.cost) / 2 if halve else graph.just_under(state.cost)
        total = most_cost * graph.problem.route_count * _TIE
        if solution := next(splitter.solutions(most_cost, total), None):
            state.offer(solution)
        else:
            state.raise_bound(graph.rounded_up(most_cost) if halve else math.inf)
        halve = not halve and state.bound < state.cost * _CLOSE


class _Splitter:
    """A column's cost is taken as that of its cheapest order, until that proves too slow."""

    def __init__(self, graph: StopGraph, most_cost: float, budget: Budget) -> None:
        self.graph, self.budget = graph, budget
        self._kinds = kinds_of(graph, most_cost, budget)
        self._orders: dict[Pick, Ints] = {}

    def solutions(self, most_cost: float, total: float) -> Iterator[Solution]:
        """Solutions within these costs, for a route and in sum. The last has the least sum."""
        while True:
            kinds = [kind.where(kind.costs <= min(most_cost, 1e300)) for kind in self._kinds]
            for picks in partitions(kinds, self.graph.size, total, self.budget):
                if not all([self._confirm(pick) for pick in picks]):  # noqa: C419
                    break
                yield self._solution(picks)
            else:
                return

    def _solution(self, picks: list[Pick]) -> Solution:
        routes = [route for kind in self._kinds for route in kind.routes]
        orders = dict(zip(routes, (self._orders[pick] for pick in sorted(picks)), strict=True))
        return checked(self.graph.problem, [orders[route] for route in sorted(orders)])

    def _confirm(self, pick: Pick) -> bool:
        """Find the column's order. If its cost was too hopeful, put it right and say no."""
        if pick in self._orders:
            return True
        graph, problem, kind = self.graph, self.graph.problem, self._kinds[pick.kind]
        start, end = int(problem.starts[kind.routes[0]]), int(problem.ends[kind.routes[0]])
        steps = step_costs(problem.metric, graph.visit_costs, start, problem.stops, end)
        members = np.flatnonzero(pick.mask >> np.arange(graph.size) & 1)
        order = self._orders[pick] = problem.stops[cheapest_order(steps, members, self.budget)]
        alone = _lone_route(problem, start, order, end)
        if alone is None or not violation(alone.problem, [alone.local(order)]):
            return True
        state = ProofState(self.budget.control.quiet(), None)
        branch_and_cut(alone.problem, state, self.budget)
        kind.costs[np.searchsorted(kind.masks, pick.mask)] = state.cost
        if state.best is not None:
            self._orders[pick] = alone.places[state.best.routes[0]]
        return False


def _lone_route(problem: Problem, start: int, stops: Ints, end: int) -> Subproblem | None:
    """The problem of ordering these stops within the duration limit, if there is one."""
    if problem.duration_limit is None:
        return None
    slot = np.flatnonzero((problem.starts == start) & (problem.ends == end))[:1]
    part = subproblem(problem.with_visits(pins=None), slot, stops)
    return replace(
        part, problem=part.problem.with_slots(min_stops=len(stops), max_stops=len(stops))
    )
