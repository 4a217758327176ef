"""Annealing a large problem in rounds of sub-problems, with the tour search between them.

Each round draws new groups of neighbouring routes, as POPMUSIC does (Taillard and Voss, 2002).
Unlike there, one cooling spans all the rounds, and long routes are contracted.
"""

import math

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.tsp.transformation import neighbour_lists
from georoute.solve.vrp.additive.annealing import Cooling, anneal
from georoute.solve.vrp.additive.decomposition.contraction import Contraction
from georoute.solve.vrp.additive.decomposition.regions import movable_stops, regions, route_groups
from georoute.solve.vrp.additive.decomposition.reordering import with_routes_reordered
from georoute.solve.vrp.additive.effort import STEPS_PER_TOUR_STOP, affordable_steps
from georoute.solve.vrp.additive.evaluation.encoding import Encoding, best_rank, forget_best
from georoute.solve.vrp.additive.route_set import RouteSet, best_of

_COLDEST = 0.02
_MARGINS, _EXCESS_WEIGHTS, _WIDTHS = (0.01, 1e-4), (2.0, 10.0), (30.0, 1.0)
_EMPHASIS = 8.0
_LEAST_STEPS_PER_STOP = 25
# Work passes only between neighbours in each round, so even a short search needs several.
_FEWEST_ROUNDS = (4, 8)
_SETTLING_SHARE = 0.1
# After what part of the rounds the tour search runs, and its part of that search's budget.
_REORDERINGS = ((0.0, 0.08), (0.3, 0.14), (0.55, 0.25), (0.8, 0.53))
_FEW_REORDERINGS = ((0.0, 0.4), (0.7, 0.6))
_STEPS_FOR_ALL_REORDERINGS = 250
# Between these mean sizes, the tour search's share rises from nothing and the temperature halves.
_ROUTE_SIZES = (60, 400)
_MOST_TOUR_SHARE = 0.4


def improve_in_rounds(
    plan: RouteSet,
    control: Control,
    random: np.random.Generator,
    *,
    best: RouteSet | None = None,
) -> RouteSet:
    """The best plan met while cooling from this one, or else the `best` known before."""
    problem, best = plan.problem, best_of(best or plan, plan)
    steps_per_stop = affordable_steps(problem, control) / len(problem.stops)
    length = float(np.interp(np.log(plan.sizes.mean()), np.log(_ROUTE_SIZES), (0, 1)))
    tour_share = length * _MOST_TOUR_SHARE
    count = max(round(min(steps_per_stop / _LEAST_STEPS_PER_STOP, steps_per_stop**0.5)), 1)
    if problem.objective == "longest" or tour_share:
        count = max(count, int(np.clip(steps_per_stop / 12, *_FEWEST_ROUNDS)))
    timetable = _REORDERINGS if steps_per_stop > _STEPS_FOR_ALL_REORDERINGS else _FEW_REORDERINGS
    reorderings = {int(when * count): tour_share * part for when, part in timetable}
    neighbours = None
    if tour_share and problem.route_count > 1:
        neighbours = neighbour_lists(problem.metric, problem.stops, control)
    # Start cooler when there is little time to cool.
    hottest = max(min(0.06 * math.sqrt(steps_per_stop), 1.0) * (1 - length / 2), _COLDEST)
    whole = Cooling((hottest, _COLDEST), _MARGINS, _EXCESS_WEIGHTS, _WIDTHS)
    left, round_share = 1.0, (1 - tour_share) / count
    for done in range(count):
        if control.expired():
            break
        if share := reorderings.get(done):
            tour_count = share * steps_per_stop / STEPS_PER_TOUR_STOP
            seed = int(random.integers(2**31))
            plan = with_routes_reordered(plan, tour_count, control.time_share(share / left), seed)
            best, left = best_of(best, plan), left - share
        cooling = whole.during(done / count, (done + 1) / count)
        settling = done >= (1 - _SETTLING_SHARE) * count - 1
        steps = round_share * steps_per_stop if control.deadline is None else math.inf
        timed = control.time_share(min(round_share / left, 1.0))
        plan = _Round(plan, cooling, settling=settling).run(neighbours, steps, timed, random)
        best, left = best_of(best, plan), left - round_share
        best.report(control)
    return best


class _Round:
    """Anneals each group of routes once. Unless it is `settling`, the plan may get worse."""

    def __init__(self, plan: RouteSet, cooling: Cooling, *, settling: bool) -> None:
        self._plan, self._routes, self._settling = plan, list(plan.routes), settling
        self._floor, self._cooling = math.inf, cooling._replace(widths=None)
        if plan.problem.objective == "longest":
            longest, mean = plan.rank.longest, float(plan.costs.mean())
            self._floor = longest if settling else mean * (1 - cooling.margins[1])
            # Where one far stop decides the longest route, emphasis would only spoil the total.
            if not settling and mean > 0.8 * longest:
                self._cooling = cooling._replace(excess_weights=(1.0, 1.0)).emphasised(_EMPHASIS)

    def run(
        self,
        neighbours: Ints | None,
        steps_per_stop: float,
        control: Control,
        random: np.random.Generator,
    ) -> RouteSet:
        problem, groups = self._plan.problem, route_groups(self._plan, random)
        movable = [movable_stops([self._routes[s] for s in group], neighbours) for group in groups]
        sizes, streams = [len(stops) for stops in movable], random.spawn(len(groups))
        steps = steps_per_stop * len(problem.stops) / sum(sizes)

        def search_group(index: int, share: Control) -> None:
            slots, stream = groups[index], streams[index]
            parts = regions(problem.metric, movable[index], stream)
            # Regions have routes in common, so they go one after another.
            share.on_one_thread().map_timed(
                lambda stops, turn: self._search(slots, stops, steps * len(stops), turn, stream),
                parts,
                [len(stops) for stops in parts],
            )

        control.map_timed(search_group, range(len(groups)), sizes)
        return RouteSet(problem, self._routes)

    def _search(
        self, slots: Ints, stops: Ints, steps: float, control: Control, random: np.random.Generator
    ) -> None:
        if control.expired():
            return
        part = Contraction(self._plan.problem, slots, [self._routes[s] for s in slots], stops)
        encoding = part.encoding(self._floor)
        found = encoding.stops_along(self._anneal(encoding, steps, control, random))
        for slot, route in zip(slots, part.expanded(found), strict=True):
            self._routes[slot] = route

    def _anneal(
        self, encoding: Encoding, steps: float, control: Control, random: np.random.Generator
    ) -> Ints:
        solution, cooling = encoding.new_solution(random), self._cooling
        if self._settling:
            anneal(encoding.data, solution, encoding.scales, cooling, steps, control)
            return solution.best
        # A late plan, not the best, so that the cooling goes on from it.
        anneal(encoding.data, solution, encoding.scales, cooling, steps * 0.6, control.share(0.6))
        overtime, best = best_rank(solution).overtime, solution.best
        forget_best(solution)
        anneal(encoding.data, solution, encoding.scales, cooling.during(1, 1), steps * 0.4, control)
        return solution.best if best_rank(solution).overtime <= overtime else best
