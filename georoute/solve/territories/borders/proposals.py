"""Draws a move: a new straight border, a corner or a cluster handed over, or a part of a tour."""

import math

from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.kernels.random import draw, draw_below
from georoute.solve.model.visits import UNPINNED
from georoute.solve.territories.borders.evaluation import depth_along
from georoute.solve.territories.borders.state import (
    COSINES,
    DIRECTIONS,
    SINES,
    Move,
    Region,
    Territories,
)

_TOUR_SHARE = 0.15
_RECUT_SHARE = 0.3
_PASS_ON_SHARE = 0.6
_REBALANCE_SHARE = 0.6
_CLUSTER_SHARE = 0.35
_LARGEST_RUIN = 14
_BORDER_TRIES = 40
_LARGEST_TRANSFER = 24
"""A move takes time in proportion to the units that it inserts."""


@lean_kernel
def propose(region: Region, territories: Territories, move: Move) -> bool:
    """Change owners and loosen units. Returns whether any territory's shape may have changed."""
    owners, stream = territories.owners, move.stream
    seed = draw_below(stream, len(owners))
    person, kind = owners[seed], draw(stream)
    touch(territories, move, person)
    unit, beyond = _border(region, territories, move, person)
    other = owners[beyond]
    if kind < _TOUR_SHARE or other == person:
        _key_by_distance(region, move, seed)
        _hand_over(region, territories, move, person, person, 2 + draw_below(stream, _LARGEST_RUIN))
        return False
    if kind < _TOUR_SHARE + _RECUT_SHARE:
        _recut(region, territories, move, unit, beyond)
        return True
    count = int(min(1.5 + territories.counts[person] / 3, _LARGEST_TRANSFER) ** (draw(stream) ** 2))
    _cede(region, territories, move, unit, beyond, count)
    if draw(stream) < _PASS_ON_SHARE:
        # Most territories sit at a bound, so what one gains it must pass on, or the other regain.
        passes_on = draw(stream) < 0.5
        unit, beyond = _border(region, territories, move, other if passes_on else person)
        if not passes_on:
            unit, beyond = beyond, unit
        if owners[unit] != owners[beyond]:
            _cede(region, territories, move, unit, beyond, count)
    return True


@lean_kernel
def touch(territories: Territories, move: Move, person: int) -> None:
    """Add the person's territory to those that the move changes."""
    for turn in range(move.lengths[0]):
        if move.touched[turn] == person:
            return
    move.touched[move.lengths[0]] = person
    for position in range(territories.counts[person]):
        move.pool[move.lengths[1] + position] = territories.tours[person, position + 1]
    move.lengths[0] += 1
    move.lengths[1] += territories.counts[person]


@lean_kernel
def _border(region: Region, territories: Territories, move: Move, person: int) -> tuple[int, int]:
    """A unit of the person's and an adjacent one of another's. One unit twice if none is found."""
    owners, unit = territories.owners, 0
    for _ in range(_BORDER_TRIES):
        unit = territories.tours[person, 1 + draw_below(move.stream, territories.counts[person])]
        first = region.first_adjacent[unit]
        width = region.first_adjacent[unit + 1] - first
        offset = draw_below(move.stream, width)
        for step in range(width):
            beyond = region.adjacent[first + (offset + step) % width]
            if owners[unit] == person and owners[beyond] != person:
                return unit, beyond
    return unit, unit


@lean_kernel
def _cede(
    region: Region, territories: Territories, move: Move, unit: int, beyond: int, count: int
) -> None:
    """The first unit's owner hands so many to the second's: those around it, or a corner."""
    giver, taker = territories.owners[unit], territories.owners[beyond]
    touch(territories, move, giver)
    touch(territories, move, taker)
    if draw(move.stream) < _CLUSTER_SHARE:
        _key_by_distance(region, move, unit if draw(move.stream) < 0.5 else beyond)
    else:
        _key_by_side(region, territories, move, giver, taker)
    _hand_over(region, territories, move, giver, taker, count)


@inline_kernel
def _recut(region: Region, territories: Territories, move: Move, unit: int, beyond: int) -> None:
    """Turn the border of the units' owners about them. Mostly, shift it to restore their counts."""
    one, other = territories.owners[unit], territories.owners[beyond]
    touch(territories, move, other)
    _key_by_side(region, territories, move, one, other)
    pivot, gained = 0.0, 0
    for entry in range(move.lengths[1]):
        if move.pool[entry] == unit or move.pool[entry] == beyond:
            pivot += move.keys[entry] / 2
    crossing = 0
    for entry in range(move.lengths[1]):
        crossing += (territories.owners[move.pool[entry]] == one) == (move.keys[entry] < pivot)
    if crossing > 2 * _LARGEST_TRANSFER:
        _hand_over(region, territories, move, one, other, 1 + crossing % _LARGEST_TRANSFER)
        return
    for entry in range(move.lengths[1]):
        member, side = move.pool[entry], other if move.keys[entry] < pivot else one
        if territories.owners[member] != side and region.pins[member] == UNPINNED:
            territories.owners[member], move.loose[member] = side, True
            gained += 1 if side == one else -1
    if draw(move.stream) < _REBALANCE_SHARE:
        if gained < 0:
            one, other = other, one
            for entry in range(move.lengths[1]):
                move.keys[entry] = -move.keys[entry]
        _hand_over(region, territories, move, one, other, abs(gained))


@lean_kernel
def _key_by_distance(region: Region, move: Move, seed: int) -> None:
    for entry in range(move.lengths[1]):
        square = 0.0
        for axis in range(region.positions.shape[1]):
            offset = region.positions[move.pool[entry], axis] - region.positions[seed, axis]
            square += offset * offset
        move.keys[entry] = square


@lean_kernel
def _key_by_side(
    region: Region, territories: Territories, move: Move, giver: int, taker: int
) -> None:
    """Lowest on the taker's side of a line that is turned at random from their best border."""
    best, least = 0, math.inf
    for direction in range(DIRECTIONS):
        depth = depth_along(territories.extents, giver, taker, direction)
        if depth < least:
            best, least = direction, depth
    # A wide turn of a large territory's border would hand over too many.
    widest = 2 + DIRECTIONS * min(_LARGEST_TRANSFER / (1 + 2 * territories.counts[giver]), 0.25)
    turn = int(widest ** (draw(move.stream) ** 1.5)) - draw_below(move.stream, 2)
    direction = (best + (turn if draw(move.stream) < 0.5 else -turn)) % DIRECTIONS
    for entry in range(move.lengths[1]):
        x, y = region.plane[move.pool[entry], 0], region.plane[move.pool[entry], 1]
        move.keys[entry] = -x * COSINES[direction] - y * SINES[direction]


@lean_kernel
def _hand_over(
    region: Region, territories: Territories, move: Move, giver: int, taker: int, count: int
) -> None:
    """Loosen the giver's units with the lowest keys, and make them the taker's."""
    for entry in range(move.lengths[1]):
        unit = move.pool[entry]
        if territories.owners[unit] != giver or (giver != taker and region.pins[unit] != UNPINNED):
            move.keys[entry] = math.inf
    for _ in range(count):
        best, least = -1, math.inf
        for entry in range(move.lengths[1]):
            if move.keys[entry] < least:
                best, least = entry, move.keys[entry]
        if best < 0:
            return
        move.keys[best] = math.inf
        territories.owners[move.pool[best]], move.loose[move.pool[best]] = taker, True
