"""Tries moves, and keeps those that the annealing accepts."""

import math

from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.kernels.random import draw
from georoute.solve.territories.borders.evaluation import (
    measure_shape,
    overlap_cost,
    territory_cost,
)
from georoute.solve.territories.borders.proposals import propose, touch
from georoute.solve.territories.borders.state import (
    BatchParameters,
    Limits,
    Move,
    Region,
    Territories,
)
from georoute.solve.territories.borders.tours import rebuild_tour

# A move is dropped untoured if it would have to save more than this share of its travel,
# or more than so many legs.
_LIKELY_SAVING = 0.1
_FEWEST_LEGS, _MOST_LEGS = 2.0, 30.0


@lean_kernel
def run_moves(
    region: Region,
    territories: Territories,
    limits: Limits,
    parameters: BatchParameters,
    move: Move,
    count: int,
) -> float:
    """Try so many moves, and return the cost of all overlaps.

    With a count of 0, each territory is measured and toured afresh.
    """
    people = len(move.rows)
    for step in range(count or people):
        move.lengths[0], move.lengths[1] = 0, 0
        reshaped, slack = False, math.inf
        if count:
            reshaped = propose(region, territories, move)
            slack = -parameters.temperature * math.log(draw(move.stream))
        else:
            touch(territories, move, step)
            for entry in range(move.lengths[1]):
                move.loose[move.pool[entry]] = True
        # `slack` is what the trial rows may still cost, and `expected` the least travel expected.
        expected = 0.0
        if reshaped:
            slack += overlap_cost(region, territories, move, parameters)
        for turn in range(move.lengths[0]):
            person, row = move.touched[turn], people + turn
            move.rows[person] = row
            measure_shape(region, territories, move, person)
            if not reshaped:
                # Travel alone judges a new order. The limits would let a detour fill a short day.
                slack += territories.travel[person]
            elif 0 < territories.counts[row] <= territories.tours.shape[1] - 2:
                known, rest = territory_cost(
                    region, territories, limits, parameters, person, person
                )
                slack += known + rest
                slack -= territory_cost(region, territories, limits, parameters, person, row)[0]
                travel = territories.travel[person]
                expected += travel - min(_LIKELY_SAVING * travel + _FEWEST_LEGS, _MOST_LEGS)
            else:
                slack = -math.inf
        if reshaped and slack > expected:
            slack -= overlap_cost(region, territories, move, parameters)
        if slack > expected:
            for turn in range(move.lengths[0]):
                person, row = move.touched[turn], people + turn
                rebuild_tour(region, territories, move, person)
                rest = territory_cost(region, territories, limits, parameters, person, row)[1]
                slack -= rest if reshaped else territories.travel[row]
            if slack > 0:
                _commit(territories, move)
        _reset(territories, move)
    overlaps, move.lengths[0] = 0.0, 1
    for person in range(people):
        move.touched[0] = person
        overlaps += overlap_cost(region, territories, move, parameters) / 2
    return overlaps


@inline_kernel
def _commit(territories: Territories, move: Move) -> None:
    for turn in range(move.lengths[0]):
        person, row = move.touched[turn], len(move.rows) + turn
        territories.counts[person] = territories.counts[row]
        territories.travel[person] = territories.travel[row]
        territories.spread[person] = territories.spread[row]
        territories.preferences[person] = territories.preferences[row]
        for position in range(territories.counts[row] + 2):
            territories.tours[person, position] = territories.tours[row, position]
        for resource in range(territories.amounts.shape[1]):
            territories.amounts[person, resource] = territories.amounts[row, resource]
        for direction in range(territories.extents.shape[1]):
            territories.extents[person, direction] = territories.extents[row, direction]


@inline_kernel
def _reset(territories: Territories, move: Move) -> None:
    """Make the owners agree with the tours again."""
    for turn in range(move.lengths[0]):
        person = move.touched[turn]
        move.rows[person] = person
        for position in range(1, territories.counts[person] + 1):
            unit = territories.tours[person, position]
            territories.owners[unit], move.loose[unit] = person, False
