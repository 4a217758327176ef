"""Rebuilds a territory's tour after a move: cheapest insertion, and 2-opt on the new legs."""

import numpy as np

from georoute.core.arrays import Bools, Floats, Ints
from georoute.solve.kernels.jit import inline_kernel, lean_kernel, plain_int
from georoute.solve.kernels.random import draw_below
from georoute.solve.model.metric import Metric, cost_between
from georoute.solve.territories.borders.state import Move, Region, Territories
from georoute.solve.territories.districting.resources import VISITS

_GAIN = 1e-7


@lean_kernel
def rebuild_tour(region: Region, territories: Territories, move: Move, person: int) -> None:
    """Write the person's trial tour and its travel. Units that are not loose keep their order."""
    row, metric, legs, fresh = move.rows[person], region.metric, move.legs, move.fresh
    old, tour = territories.tours[person], territories.tours[row]
    start, end = old[0], old[territories.counts[person] + 1]
    last = plain_int(0)
    tour[0], broken = start, False
    for position in range(1, territories.counts[person] + 2):
        node = old[position]
        if position <= territories.counts[person] and move.loose[node]:
            broken = True
        else:
            legs[last], fresh[last] = cost_between(metric, tour[last], node), broken
            last, broken = last + 1, False
            tour[last] = node
    waiting, trips = 0, 0.0
    for entry in range(move.lengths[1]):
        unit = move.pool[entry]
        if territories.owners[unit] == person:
            if region.extra_trips[person]:
                trip = cost_between(metric, start, unit) + cost_between(metric, unit, end)
                trips += trip * region.amounts[unit, VISITS]
            if move.loose[unit]:
                move.waiting[waiting], waiting = unit, waiting + 1
    for left in range(waiting, 0, -1):
        drawn = draw_below(move.stream, left)
        _insert(metric, tour, legs, fresh, last, move.waiting[drawn])
        move.waiting[drawn], last = move.waiting[left - 1], last + 1
    _two_opt(metric, tour, legs, fresh, last)
    travel = region.extra_trips[person] * trips / max(territories.amounts[row, VISITS], 1.0)
    for position in range(last):
        travel += legs[position]
    territories.travel[row] = travel if last > 1 else 0.0


@inline_kernel
def _insert(metric: Metric, tour: Ints, legs: Floats, fresh: Bools, last: int, unit: int) -> None:
    best, least = 0, np.inf
    arriving = cost_between(metric, unit, tour[0])
    for position in range(last):
        leaving = cost_between(metric, unit, tour[position + 1])
        if arriving + leaving - legs[position] < least:
            best, least = position, arriving + leaving - legs[position]
        arriving = leaving
    for position in range(last, best, -1):
        tour[position + 1] = tour[position]
        legs[position], fresh[position] = legs[position - 1], fresh[position - 1]
    tour[best + 1] = unit
    for position in range(best, best + 2):
        legs[position], fresh[position] = (
            cost_between(metric, tour[position], tour[position + 1]),
            True,
        )


@inline_kernel
def _two_opt(metric: Metric, tour: Ints, legs: Floats, fresh: Bools, last: int) -> None:
    one = 0
    while one < last:
        partner, best = one, _GAIN
        if fresh[one]:
            fresh[one] = False
            for other in range(last):
                gain = legs[one] + legs[other] - cost_between(metric, tour[one], tour[other])
                if gain > best and other != one:
                    gain -= cost_between(metric, tour[one + 1], tour[other + 1])
                    if gain > best:
                        partner, best = other, gain
        if partner == one:
            one += 1
            continue
        one, other = min(one, partner), max(one, partner)
        for step in range((other - one) // 2):
            low, high = one + 1 + step, other - step
            tour[low], tour[high] = tour[high], tour[low]
            legs[low], legs[high - 1] = legs[high - 1], legs[low]
            fresh[low], fresh[high - 1] = fresh[high - 1], fresh[low]
        for position in (one, other):
            legs[position], fresh[position] = (
                cost_between(metric, tour[position], tour[position + 1]),
                True,
            )
