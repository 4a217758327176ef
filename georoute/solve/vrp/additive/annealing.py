"""Simulated annealing of one solution, with penalty weights that adapt to its violations."""

import itertools
import math
from typing import Any, NamedTuple

from georoute.solve.control import Control
from georoute.solve.kernels.cooling import between
from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.kernels.random import draw, draw_below
from georoute.solve.kernels.records import Record
from georoute.solve.vrp.additive.evaluation.routes import assess, penalty, present_penalty
from georoute.solve.vrp.additive.evaluation.state import ProblemData, WorkingSolution
from georoute.solve.vrp.additive.operators.cross_exchange import make_move, seek_move
from georoute.solve.vrp.additive.operators.sisr import commit, recreate, ruin, undo

_BATCH = 2_000
_FEWEST_BATCHES = 20
_RUINS_PER_EXCHANGE = 3
# Exchanges find many slightly worse plans, so they get a part of the temperature.
_EXCHANGE_TEMPERATURE = 0.3
# Over one cooling, a penalty weight can move by a factor of e to this power.
_WEIGHT_RANGE = 60.0


class Cooling(NamedTuple):
    """Temperatures are in typical legs. Each pair runs from the first step to the last."""

    temperatures: tuple[float, float]
    margins: tuple[float, float] = (0.03, 0.002)
    """For `longest`: routes pay from this far below the best longest route so far."""
    excess_weights: tuple[float, float] = (1.0, 5.0)
    widths: tuple[float, float] | None = None
    """With these, in typical legs, there is no margin, and routes pay for their excess squared.

    A route's cost then counts more the longer it is, so that work flows from each route to any
    shorter one. The mean excess is held at the width, where a unit costs the excess weight.
    """

    def during(self, begin: float, end: float) -> "Cooling":
        """The part between these two fractions of the steps."""
        parts: list[Any] = [ends and (between(ends, begin), between(ends, end)) for ends in self]
        return Cooling(*parts)

    def emphasised(self, factor: float) -> "Cooling":
        """The same, with the total counting this many times less beside the longest route."""
        hot, cold = self.temperatures
        cheap, dear = self.excess_weights
        return self._replace(
            temperatures=(hot * factor, cold * factor),
            excess_weights=(cheap * factor, dear * factor),
        )


class BatchParameters(NamedTuple):
    """What holds during one batch of steps."""

    temperature: float
    weight_step: float
    leg: float
    overtime_unit: float
    """The cost of a unit of time on the road."""
    overtime_cap: float


def anneal(
    data: ProblemData,
    solution: WorkingSolution,
    scales: tuple[float, float],
    cooling: Cooling,
    steps: float,
    control: Control,
) -> None:
    """Cool over this many steps, or over the time left if that is shorter."""
    status, seconds, done = solution.status[0], control.remaining(), 0
    leg, overtime_unit = scales
    batch, progress = 50, 0.0
    while progress < 1 and not control.expired():
        status.margin = between(cooling.margins, progress)
        status.excess_weight = between(cooling.excess_weights, progress)
        if cooling.widths:
            width = leg * between(cooling.widths, progress)
            status.target = _level_with_mean_excess(solution.routes["cost"].tolist(), width)
            status.excess_weight, status.excess_curve = 0.0, status.excess_weight / (2 * width)
        expected = done / progress if progress else min(steps, 2_000)
        parameters = BatchParameters(
            temperature=leg * between(cooling.temperatures, progress),
            weight_step=1 + min(max(_WEIGHT_RANGE / expected, 5e-4), 0.05),
            leg=leg,
            overtime_unit=overtime_unit,
            overtime_cap=between((10.0, 1e4), progress**4) * cooling.excess_weights[0],
        )
        _run_steps(data, solution, parameters, batch)
        done += batch
        elapsed = 1 - control.remaining() / seconds if seconds < math.inf else 0.0
        progress = max(done / steps, elapsed, 1e-9)
        batch = int(min(max(done / progress / _FEWEST_BATCHES, 10), _BATCH))


def _level_with_mean_excess(costs: list[float], excess: float) -> float:
    sums = itertools.accumulate(sorted(costs, reverse=True))
    return max((total - excess * len(costs)) / count for count, total in enumerate(sums, 1))


@inline_kernel
def _adjust_weights(status: Record, parameters: BatchParameters, floor: float) -> None:
    """A limit gets dearer while it is broken, and cheaper while it is kept."""
    rise, fall = parameters.weight_step, 1 / parameters.weight_step
    weight = status.count_weight * (rise if status.count_violation else fall)
    status.count_weight = min(max(weight, 0.01 * parameters.leg), 1e12 * parameters.leg)
    weight = status.overtime_weight * (rise if status.overtime else fall) / parameters.overtime_unit
    status.overtime_weight = (
        min(max(weight, 0.01), parameters.overtime_cap) * parameters.overtime_unit
    )
    if status.best_longest < math.inf and not status.excess_curve:
        status.target = max(status.best_longest * (1 - status.margin), floor)


@inline_kernel
def _former_penalties(solution: WorkingSolution) -> float:
    """What the touched routes paid before the ruin."""
    status, paid = solution.status[0], 0.0
    for entry in range(status.touched_count):
        route = solution.routes[solution.lists[entry].touched]
        end = solution.nodes[route.end]
        paid += penalty(status, route, end.position - 1, end.cost, end.time)
    return paid


@inline_kernel
def _is_acceptable(solution: WorkingSolution, tolerance: float) -> bool:
    """Whether the recreated plan is a different one, and worse by less than the tolerance."""
    nodes, status = solution.nodes, solution.status[0]
    change = -_former_penalties(solution)
    for entry in range(status.touched_count):
        route = solution.routes[solution.lists[entry].touched]
        change += route.cost - nodes[route.end].cost + present_penalty(status, route)
    if change < tolerance:
        for entry in range(status.removed_count):
            stop = nodes[solution.lists[entry].removed]
            if stop.route != stop.home or nodes[stop.before].position != stop.position - 1:
                return True
    return False


@lean_kernel
def _run_steps(
    data: ProblemData, solution: WorkingSolution, parameters: BatchParameters, steps: int
) -> None:
    status = solution.status[0]
    stop_count = len(solution.nodes) - 2 * len(solution.routes)
    assess(data, solution)
    for step in range(steps):
        _adjust_weights(status, parameters, data.floor)
        tolerance = -parameters.temperature * math.log(draw(status.stream))
        saved = -ruin(data, solution, draw_below(status.stream, stop_count))
        allowance = tolerance + saved + _former_penalties(solution)
        if recreate(data, solution, allowance) and _is_acceptable(solution, tolerance):
            commit(data, solution)
            assess(data, solution)
        else:
            undo(data, solution)
        if step % _RUINS_PER_EXCHANGE == 0:
            status.change = tolerance = _EXCHANGE_TEMPERATURE * tolerance
            seek_move(
                data,
                solution,
                draw_below(status.stream, len(solution.nodes)),
                draw(status.stream) < 0.5,
            )
            if status.change < tolerance:
                make_move(data, solution)
                assess(data, solution)
