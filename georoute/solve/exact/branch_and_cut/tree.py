"""Branch-and-cut (Padberg and Rinaldi, 1991), lowest bound first.

Edges are chosen by reliability branching (Achterberg, Koch and Martin, 2005). A limit that no cut
expresses is kept by branching on the edges of a route that breaks it.
"""

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats
from georoute.solve.bounds.budget import Budget
from georoute.solve.bounds.cutting_planes.program import Point
from georoute.solve.bounds.cutting_planes.root import Root
from georoute.solve.bounds.cutting_planes.support import WHOLE
from georoute.solve.exact.branch_and_cut.routes import read_routes
from georoute.solve.exact.state import ProofState
from georoute.solve.model.check import is_sound
from georoute.solve.model.features import ADDITIVE, handles
from georoute.solve.model.problem import Problem

_IDLE_SOLVES = 12
_MOST_ROUNDS = 6
_MOST_PROBED = 6
_PROBE_PIVOTS = 25
_PROBES_TRUSTED = 2


class Decision(NamedTuple):
    """An edge is used at least `value` times, or else fewer."""

    edge: int
    value: int
    at_least: bool


class _Node(NamedTuple):
    travel: float
    number: int
    decisions: tuple[Decision, ...]


@handles(ADDITIVE)
def branch_and_cut(problem: Problem, state: ProofState, budget: Budget) -> None:
    """Settle the state, unless the budget ends first."""
    root, travel = Root(problem, state.best, budget), 0.0
    for travel in root.bounds():
        if not is_sound(bound := root.graph.objective_bound(travel), state.cost):
            return
        state.raise_bound(bound)
        if state.settled:
            return
    _Tree(root, state).search(travel)


class _Tree:
    def __init__(self, root: Root, state: ProofState) -> None:
        self._root, self._state = root, state
        self._program, self._graph = root.program, root.graph
        root.admit_edges(self._ceiling())
        # By edge: what probes found that a unit down or up adds to the travel, and their number.
        self._gains = np.zeros((len(self._program.uppers), 2))
        self._probes = np.zeros(len(self._program.uppers))

    def search(self, travel: float) -> None:
        numbers = itertools.count(-1, -1)
        waiting = [_Node(travel, 0, ())] if len(self._probes) else []
        while waiting and waiting[0].travel <= self._ceiling() and not self._state.settled:
            self._state.raise_bound(self._graph.objective_bound(waiting[0].travel))
            node = heapq.heappop(waiting)
            # Following the edges that are put in keeps the basis warm and finds solutions early.
            while (point := self._relax(node.decisions)) and (decision := self._decide(point)):
                travel, without = max(point.travel, node.travel), decision._replace(at_least=False)
                heapq.heappush(waiting, _Node(travel, next(numbers), (*node.decisions, without)))
                node = _Node(travel, 0, (*node.decisions, decision))
        self._state.raise_bound(math.inf)

    def _ceiling(self) -> float:
        """The most travel that a better solution can have."""
        return self._graph.travel_allowed(self._graph.just_under(self._state.cost))

    def _relax(self, decisions: tuple[Decision, ...]) -> Point | None:
        """The point under these decisions, or None if they leave nothing better."""
        program = self._program
        unconfined = np.zeros(len(self._probes)), program.edges.uppers
        program.confine(*_confined(*unconfined, decisions))
        program.drop_idle_cuts(_IDLE_SOLVES)
        rounds = 0
        while (point := program.solve()) and point.travel <= self._ceiling():
            rounds += 1
            if rounds > _MOST_ROUNDS and _fractionality(point.values).max() > WHOLE:
                return point
            if not (cuts := self._root.cuts_at(point)):
                return point
            program.add_cuts(cuts)
        return None

    def _decide(self, point: Point) -> Decision | None:
        """What to branch on, or None if nothing better is left here."""
        if _fractionality(point.values).max() > WHOLE:
            return self._strongest(point)
        graph, state = self._graph, self._state
        longest = graph.problem.objective == "longest"
        most_cost = graph.just_under(state.cost) if longest else math.inf
        solution, conflict = read_routes(graph, self._program.edges, point.values, most_cost)
        if solution:
            state.offer(solution)
        values = point.values.round()
        undecided = conflict[self._program.lowers[conflict] < values[conflict]]
        if point.travel > self._ceiling() or not len(undecided):
            return None
        return Decision(int(undecided[0]), int(values[undecided[0]]), True)

    def _strongest(self, point: Point) -> Decision:
        """The fractional edge that promises most on both sides, by probes now or earlier."""
        fractionality = _fractionality(point.values)
        edges = np.flatnonzero(fractionality > WHOLE)
        promise = (
            fractionality[edges]
            * (fractionality[edges] + 1e-9)
            * (self._program.edges.costs[edges] + 1e-9)
        )
        edges = edges[(-promise).argsort(kind="stable")]
        parts = point.values[edges] % 1
        moves = np.column_stack([parts, 1 - parts])
        for place in np.flatnonzero(self._probes[edges] < _PROBES_TRUSTED)[:_MOST_PROBED]:
            self._gains[edges[place]] += self._probe(point, int(edges[place])) / moves[place]
            self._probes[edges[place]] += 1
        gains = moves * self._gains[edges] / np.maximum(self._probes[edges], 1)[:, None]
        edge = int(edges[(gains + gains.max() / 1_000).prod(axis=1).argmax()])
        return Decision(edge, math.ceil(point.values[edge]), True)

    def _probe(self, point: Point, edge: int) -> Floats:
        program, gains = self._program, []
        bounds = program.lowers, program.uppers
        enough = min(self._ceiling(), 2 * abs(point.travel))
        for at_least in (False, True):
            decision = Decision(edge, math.ceil(point.values[edge]), at_least)
            program.confine(*_confined(*bounds, (decision,)))
            gains.append(max(min(program.probe(_PROBE_PIVOTS), enough) - point.travel, 0.0))
        program.confine(*bounds)
        return np.array(gains)


def _fractionality(values: Floats) -> Floats:
    return np.abs(values - values.round())


def _confined(
    lowers: Floats, uppers: Floats, decisions: tuple[Decision, ...]
) -> tuple[Floats, Floats]:
    lowers, uppers = lowers.copy(), uppers.copy()
    for edge, value, at_least in decisions:
        if at_least:
            lowers[edge] = value
        else:
            uppers[edge] = value - 1
    return lowers, uppers
