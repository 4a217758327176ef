"""What a territory costs: its travel, its spread, its overlaps, and the limits that it breaks."""

import math

from georoute.core.arrays import Floats
from georoute.solve.kernels.jit import inline_kernel, lean_kernel
from georoute.solve.territories.borders.state import (
    COSINES,
    DIRECTIONS,
    SINES,
    BatchParameters,
    Limits,
    Move,
    Region,
    Territories,
)
from georoute.solve.territories.districting.resources import SECONDS

_LEAST_DEPTH = 0.5
"""Added to every overlap that is not allowed, so that the shallowest is worth ending too."""
_MOST_ELONGATION = 2.2
"""A territory whose length is more than so many times its width begins to be a sliver."""


@lean_kernel
def measure_shape(region: Region, territories: Territories, move: Move, person: int) -> None:
    """Fill the person's trial row with all that does not need a tour."""
    row, centre = move.rows[person], move.centre
    amounts, extents = territories.amounts[row], territories.extents[row]
    for resource in range(len(amounts)):
        amounts[resource] = 0.0
    for direction in range(len(extents)):
        extents[direction] = -math.inf
    for axis in range(len(centre)):
        centre[axis] = 0.0
    count, size, preferences, spread = 0, 0.0, 0.0, 0.0
    for entry in range(move.lengths[1]):
        unit = move.pool[entry]
        if territories.owners[unit] == person:
            move.waiting[count], count, size = unit, count + 1, size + region.sizes[unit]
            preferences += region.move_costs[unit] * (region.former[unit] != person)
            for resource in range(len(amounts)):
                amounts[resource] += region.amounts[unit, resource]
            for axis in range(len(centre)):
                centre[axis] += region.sizes[unit] * region.positions[unit, axis]
            if region.outlined[unit]:
                x, y = region.plane[unit, 0], region.plane[unit, 1]
                for direction in range(len(extents)):
                    reach = x * COSINES[direction] + y * SINES[direction]
                    extents[direction] = max(extents[direction], reach)
    for entry in range(count):
        unit, square, share = move.waiting[entry], 0.0, 1 / size
        for axis in range(len(centre)):
            offset = region.positions[unit, axis] - centre[axis] * share
            square += offset * offset
        spread += region.sizes[unit] * math.sqrt(square)
    length, width = 0.0, math.inf
    for direction in range(DIRECTIONS // 2):
        across = extents[direction] + extents[direction + DIRECTIONS // 2]
        length, width = max(length, across), min(width, across)
    if length > _MOST_ELONGATION * width + _LEAST_DEPTH and width > -math.inf:
        preferences += region.sliver_weight * size * (1 - _MOST_ELONGATION * width / length)
    territories.counts[row], territories.spread[row] = count, spread
    territories.preferences[row] = preferences


@inline_kernel
def depth_along(extents: Floats, row: int, other: int, direction: int) -> float:
    """How far the first outline reaches past the other's near side: negative if there is a gap."""
    depth: float = extents[row, direction] + extents[other, direction ^ (DIRECTIONS // 2)]
    return depth


@lean_kernel
def overlap_cost(
    region: Region, territories: Territories, move: Move, parameters: BatchParameters
) -> float:
    """The cost of every overlap of a touched territory, in the rows that the move now names."""
    cost = 0.0
    for turn in range(move.lengths[0]):
        person = move.touched[turn]
        for other in range(len(move.rows)):
            depth = math.inf if other != person else 0.0
            for earlier in range(turn):
                depth = 0.0 if move.touched[earlier] == other else depth
            step = 0
            while depth > 0 and step < DIRECTIONS:
                # In strides of the golden angle, a direction that parts the two comes early.
                direction, step = step * 25 % DIRECTIONS, step + 1
                along = depth_along(
                    territories.extents, move.rows[person], move.rows[other], direction
                )
                depth = min(depth, along)
            if depth > 0:
                excess = depth - region.allowed_depths[person, other]
                cost += depth
                cost += parameters.overlap * (excess + _LEAST_DEPTH) if excess > 0 else 0.0
    return cost


@lean_kernel
def territory_cost(
    region: Region,
    territories: Territories,
    limits: Limits,
    parameters: BatchParameters,
    person: int,
    row: int,
) -> tuple[float, float]:
    """Without overlaps: the part that is known before the tour is, and the rest."""
    travel = territories.travel[row]
    known = territories.preferences[row] + parameters.spread * territories.spread[row]
    whole = travel + parameters.visit_cost * territories.amounts[row, SECONDS]
    rest = travel + parameters.longest * max(whole - parameters.target, 0.0)
    for resource in range(len(region.rates)):
        used = territories.amounts[row, resource] + region.rates[resource] * travel
        excess = max(limits.least[person, resource] - used, used - limits.most[person, resource])
        penalty = limits.weights[person, resource] * max(excess, 0.0)
        if region.rates[resource]:
            rest += penalty
        else:
            known += penalty
    return known, rest
