"""The memetic search: anneal a population from scratch, recombine it by EAX, and intensify.

Nagata and Bräysy (2009) start from local optima. Annealed solutions need far fewer generations.
"""

import itertools
import math
from dataclasses import replace

import numpy as np

from georoute.solve.control import Control
from georoute.solve.kernels.cooling import between
from georoute.solve.model.problem import Problem
from georoute.solve.vrp.additive.annealing import Cooling, anneal
from georoute.solve.vrp.additive.effort import affordable_steps
from georoute.solve.vrp.additive.evaluation.encoding import Encoding, best_rank
from georoute.solve.vrp.additive.evaluation.routes import adopt
from georoute.solve.vrp.additive.evaluation.state import UNROUTED, WorkingSolution
from georoute.solve.vrp.additive.generations import evolve
from georoute.solve.vrp.additive.operators.sisr import commit, recreate
from georoute.solve.vrp.additive.route_set import RouteSet, best_of

_MOST_NODES = 1_500
_FROM_SCRATCH = Cooling((1.0, 0.03))
_INTENSIFYING = Cooling((0.15, 0.01), (0.002, 1e-7), (5.0, 100.0))
# For `longest`. A strong emphasis sends out routes that add to the total; a weak one settles ties.
_EMPHASES = (20.0, 2.0, 30.0, 10.0)
# A few routes can share out the clusters in very different ways, so they need many solutions. Over
# many routes such luck averages out, and slow cooling is worth more.
_FEW_ROUTES = 5
_CONSTRUCTION_SHARES = (0.8, 0.55)
"""For very many routes, and for few."""
_EVOLUTION_SHARE = 0.75
_LARGEST_POPULATION = 40
_MOST_STEPS_PER_STOP = 8_000
_FEW_STOPS = 30
_AGREEING_ROUNDS = 4
_STOPS_PER_THREAD = 20


def fits_matrix(problem: Problem) -> bool:
    """Whether the problem is small enough to be searched whole."""
    return len(problem.stops) + 2 * problem.route_count <= _MOST_NODES


class MemeticSearch:
    """Rounds of construction, evolution and intensification, and the `best` plan of them all."""

    def __init__(
        self, plan: RouteSet, random: np.random.Generator, *, recombines: bool = True
    ) -> None:
        self.best, self._random, self._recombines = plan, random, recombines
        self._min_max = plan.problem.objective == "longest"
        floor = 0.0 if self._min_max else math.inf
        self._encoding = Encoding(plan.problem, plan.routes, floor)
        self._data, self._stop_count = self._encoding.data, len(self._encoding.stops)
        self._variety = min(_FEW_ROUTES / plan.problem.route_count, 1.0)
        # Beyond this, a fresh round is worth more than a longer one.
        self._round_steps = _MOST_STEPS_PER_STOP * self._stop_count * min(self._stop_count / 200, 1)
        self._round_steps /= self._variety if self._stop_count > _FEW_STOPS else 1.0

    def improve(self, control: Control) -> RouteSet:
        """Spend the time or the effort. A few stops are done once several rounds agree."""
        few = self._stop_count <= _FEW_STOPS
        # With more threads, rounds would be too short to anneal anything.
        useful = 1 if few else max(self._stop_count // _STOPS_PER_THREAD, 2)
        control = replace(control, threads=min(control.threads, useful))
        agreeing = 0
        while not control.expired() and agreeing < _AGREEING_ROUNDS:
            steps, before = affordable_steps(self.best.problem, control), self.best.rank
            rounds = max(round(steps / self._round_steps), 1)
            self._run_round(steps / rounds, control.share(1 / rounds))
            if control.deadline is None:
                if rounds == 1:
                    break
                control = control.share(1 - 1 / rounds)
            agreeing = agreeing + 1 if few and self.best.rank == before else 0
        return self.best

    def _run_round(self, steps: float, control: Control) -> None:
        constructing = between(_CONSTRUCTION_SHARES, self._variety if self._recombines else 0)
        solutions = self._construct(steps * constructing, control.share(constructing))
        steps *= 1 - constructing
        if self._recombines and self._stop_count > _FEW_STOPS and not control.expired():
            share = control.share(_EVOLUTION_SHARE)
            steps -= evolve(
                self._encoding, solutions, steps * _EVOLUTION_SHARE, share, self._random
            )
            self._keep_best(solutions, control)
        solutions = sorted(solutions, key=best_rank)[:2]
        if self._min_max:
            steps /= 2
            self._intensify(solutions, _INTENSIFYING.emphasised(10.0), steps, control.share(0.5))
        self._intensify(solutions, _INTENSIFYING, steps, control)

    def _construct(self, steps: float, control: Control) -> list[WorkingSolution]:
        """Solutions annealed from scratch. The given plan is their best until it is beaten."""
        pairs = round(0.4 * self._variety * math.sqrt(steps / self._stop_count))
        solutions = [
            self._by_insertion() for _ in range(2 * min(max(pairs, 1), _LARGEST_POPULATION // 2))
        ]
        emphases = itertools.cycle(_EMPHASES if self._min_max else [1.0])
        self._anneal(
            solutions, [_FROM_SCRATCH.emphasised(next(emphases)) for _ in solutions], steps, control
        )
        return sorted(solutions, key=best_rank)

    def _intensify(
        self, solutions: list[WorkingSolution], cooling: Cooling, steps: float, control: Control
    ) -> None:
        for solution in solutions:
            adopt(self._data, solution, solution.best)
        self._anneal(solutions, [cooling] * len(solutions), steps, control)

    def _by_insertion(self) -> WorkingSolution:
        """A solution built by inserting every stop into empty routes."""
        solution = self._encoding.new_solution(self._random)
        status, routes, stops = solution.status[0], solution.routes, np.arange(self._stop_count)
        after = np.arange(len(solution.nodes))
        after[routes["start"]] = routes["end"]
        # To even out the routes, a first pass finds how long they are on average.
        for _ in range(2 if self._min_max else 1):
            adopt(self._data, solution, after)
            solution.nodes["route"][stops] = UNROUTED
            solution.lists["removed"][stops] = stops
            solution.lists["touched"][: len(routes)] = np.arange(len(routes))
            routes["touched"] = 1
            status.removed_count, status.touched_count = len(stops), len(routes)
            recreate(self._data, solution, math.inf)
            commit(self._data, solution)
            if self._min_max:
                status.target, status.excess_weight = 1.1 * routes["cost"].mean(), 3.0
        return solution

    def _anneal(
        self,
        solutions: list[WorkingSolution],
        coolings: list[Cooling],
        steps: float,
        control: Control,
    ) -> None:
        each = steps / len(solutions) if control.deadline is None else math.inf

        def run(task: tuple[WorkingSolution, Cooling], share: Control) -> None:
            anneal(self._data, task[0], self._encoding.scales, task[1], each, share)

        control.map_timed(run, list(zip(solutions, coolings, strict=True)))
        self._keep_best(solutions, control)

    def _keep_best(self, solutions: list[WorkingSolution], control: Control) -> None:
        routes = self._encoding.stops_along(min(solutions, key=best_rank).best)
        self.best = best_of(self.best, RouteSet(self.best.problem, routes))
        self.best.report(control)
