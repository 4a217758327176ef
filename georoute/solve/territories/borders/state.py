"""The arrays that the kernels work on. Costs and distances are in typical legs."""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Bools, Floats, Ints
from georoute.solve.model.metric import Metric

DIRECTIONS = 64
"""A territory's outline is its extent in so many directions: a polygon around its convex hull."""

# Askew, so that no row of a grid of sites lies along a border.
_ANGLES = 0.0123 + np.arange(DIRECTIONS) * 2 * np.pi / DIRECTIONS
COSINES, SINES = np.cos(_ANGLES), np.sin(_ANGLES)

MOST_TOUCHED = 3
"""The territories that one move may change."""


class Region(NamedTuple):
    """What no move changes. `Units` and `Resources` explain the fields that they also have."""

    metric: Metric
    plane: Floats
    positions: Floats
    sizes: Floats
    pins: Ints
    former: Ints
    move_costs: Floats
    """What each unit costs with another owner than its former one."""
    outlined: Bools
    first_adjacent: Ints
    adjacent: Ints
    amounts: Floats
    rates: Floats
    extra_trips: Floats
    allowed_depths: Floats
    """How deep each two outlines may overlap, because streets or an earlier plan have it so."""
    sliver_weight: float
    """For each site of a territory that has no width at all."""


class Limits(NamedTuple):
    """For each supervisor and resource: its bounds, and the penalty for each unit beyond them."""

    least: Floats
    most: Floats
    weights: Floats


class BatchParameters(NamedTuple):
    """The settings of one batch of moves."""

    temperature: float
    spread: float
    """For each site's distance from its territory's centre."""
    overlap: float
    """For the depth of an overlap that is not allowed."""
    longest: float
    """For each leg by which a territory's cost exceeds `target`."""
    target: float
    visit_cost: float
    """What a second of a visit adds to that cost."""


class Territories(NamedTuple):
    """A row for each supervisor, and after them one for each territory that a move is trying."""

    owners: Ints
    tours: Ints
    """The start, the units in order, and the end."""
    counts: Ints
    amounts: Floats
    travel: Floats
    spread: Floats
    preferences: Floats
    """The cost of the units that changed owner, and of being a sliver."""
    extents: Floats


class Move(NamedTuple):
    """The move that is being tried. It has already changed `Territories.owners`."""

    touched: Ints
    pool: Ints
    """The units of the touched territories, tour after tour."""
    lengths: Ints
    """How much of `touched` and of `pool` is in use."""
    loose: Bools
    """For each unit: whether it is to be inserted anew."""
    keys: Floats
    """For each entry of the pool: the lowest are handed over first."""
    rows: Ints
    """The row in which each supervisor's territory is, as the move would leave it."""
    waiting: Ints
    legs: Floats
    fresh: Bools
    """For each leg of the tour being built: whether 2-opt has yet to look at it."""
    centre: Floats
    stream: Ints
