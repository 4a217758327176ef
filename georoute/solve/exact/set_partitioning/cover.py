"""A depth-first search for columns that cover every stop once."""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.bounds.budget import Budget
from georoute.solve.exact.set_partitioning.columns import Kind, Pick
from georoute.solve.exact.set_partitioning.subset_table import MOST_STOPS
from georoute.solve.kernels.jit import inline_kernel, lean_kernel

_STEPS_IN_BATCH = 300_000
_WORK_PER_STEP = 0.04
_SAMPLE = 5_000
_MOST_MEMO_BITS = 21
_SCRAMBLE = 2_654_435_761


class _Columns(NamedTuple):
    """All kinds' columns, in the order of their masks."""

    masks: Ints
    kinds: Ints
    reduced_costs: Floats
    strides: Ints
    """By kind: what one of its routes adds to a number that tells which routes are taken."""


class _Stack(NamedTuple):
    """By depth: the column in hand, and the state before it."""

    cursors: Ints
    uncovered: Ints
    taken: Ints
    spent: Floats
    spare: Ints
    """By kind: the routes that are not taken."""
    seen_states: Ints
    seen_spent: Floats
    """A hash table of the least excess with which each state was reached."""


class Covers:
    """Finds partitions one after another, each within an allowance that may only shrink."""

    def __init__(self, kinds: list[Kind], size: int, budget: Budget) -> None:
        """The kinds' costs are reduced costs, which are never negative."""
        masks = np.concatenate([kind.masks for kind in kinds])
        owners = np.arange(len(kinds)).repeat([len(kind.masks) for kind in kinds])
        reduced_costs = np.concatenate([kind.costs for kind in kinds])
        renamed = _rarest_highest(masks, size)
        order = (renamed * len(kinds) + owners).argsort()
        spare = np.array([len(kind.routes) for kind in kinds])
        strides = np.cumprod(spare + 1) // (spare + 1)
        self._masks, self._budget = masks[order], budget
        self._columns = _Columns(renamed[order], owners[order], reduced_costs[order], strides)
        routes, slots = spare.sum(), 1 << min(len(masks).bit_length() + 7, _MOST_MEMO_BITS)
        self._stack = _Stack(
            cursors=np.full(routes, -1),
            uncovered=np.full(routes, (1 << size) - 1),
            taken=np.zeros(routes, np.int64),
            spent=np.zeros(routes),
            spare=spare,
            seen_states=np.zeros(slots, np.int64),
            seen_spent=np.zeros(slots),
        )
        self._depth = 0
        budget.spend(300 + len(masks) / 8)

    def next_within(self, allowance: float) -> tuple[list[Pick], float] | None:
        """A further partition and its excess, or None if no other has so little."""
        columns, stack = self._columns, self._stack
        while self._depth >= 0:
            self._depth, steps, found = _descend(columns, stack, self._depth, allowance)
            self._budget.spend(steps * _WORK_PER_STEP)
            if found:
                picks = [Pick(int(columns.kinds[at]), int(self._masks[at])) for at in stack.cursors]
                return picks, float(columns.reduced_costs[stack.cursors].sum())
        return None


def _rarest_highest(masks: Ints, size: int) -> Ints:
    """The masks with their bits reordered, so that the stops with fewest columns come first."""
    sample = masks[:: len(masks) // _SAMPLE + 1]
    counts = (sample[:, None] >> np.arange(size) & 1).sum(axis=0)
    places, renamed = (-counts).argsort(kind="stable").argsort(), np.zeros_like(masks)
    for first in range(0, size, 8):
        byte = places[first : first + 8]
        table = ((np.arange(256)[:, None] >> np.arange(len(byte)) & 1) << byte).sum(axis=1)
        renamed |= table[masks >> first & 255]
    return renamed


@lean_kernel
def _descend(
    columns: _Columns, stack: _Stack, depth: int, allowance: float
) -> tuple[int, int, bool]:
    """Go on for a batch. Returns the depth, the steps made, and whether the stack is a cover."""
    last, steps = len(stack.cursors) - 1, 0
    while depth >= 0 and steps < _STEPS_IN_BATCH:
        steps += 1
        uncovered = stack.uncovered[depth]
        wanted = uncovered if depth == last else _highest_bit(uncovered)
        at = _first_from(columns.masks, stack.cursors[depth] + 1, wanted)
        while at < len(columns.masks) and columns.masks[at] < uncovered:
            if not columns.masks[at] & ~uncovered:
                break
            at = _first_from(columns.masks, at + 1, _next_subset(columns.masks[at], uncovered))
            steps += 1
        if at == len(columns.masks) or columns.masks[at] > uncovered:
            depth -= 1
            if depth >= 0:
                stack.spare[columns.kinds[stack.cursors[depth]]] += 1
            continue
        stack.cursors[depth] = at
        kind, spent = columns.kinds[at], stack.spent[depth] + columns.reduced_costs[at]
        if spent > allowance or stack.spare[kind] == 0:
            continue
        if depth == last:
            return depth, steps, True
        uncovered ^= columns.masks[at]
        taken = stack.taken[depth] + columns.strides[kind]
        if uncovered and _is_new_best(stack, taken << MOST_STOPS | uncovered, spent):
            depth += 1
            stack.spare[kind] -= 1
            stack.cursors[depth], stack.uncovered[depth] = -1, uncovered
            stack.taken[depth], stack.spent[depth] = taken, spent
    return depth, steps, False


@inline_kernel
def _smeared(bits: int) -> int:
    """The highest bit and all below it."""
    for power in range(5):
        bits |= bits >> (1 << power)
    return bits


@inline_kernel
def _highest_bit(bits: int) -> int:
    return (_smeared(bits) + 1) >> 1


@inline_kernel
def _next_subset(mask: int, whole: int) -> int:
    """The least subset of `whole` above a mask that is smaller than `whole` and no subset."""
    return ((mask | _smeared(mask & ~whole) | ~whole) + 1) & whole


@inline_kernel
def _first_from(masks: Ints, low: int, wanted: int) -> int:
    """The first place from `low` on whose mask is at least `wanted`."""
    high, stride = low, 1
    while high < len(masks) and masks[high] < wanted:
        low, high, stride = high + 1, min(high + stride, len(masks)), stride * 4
    while low < high:
        middle = (low + high) >> 1
        if masks[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


@inline_kernel
def _is_new_best(stack: _Stack, state: int, spent: float) -> bool:
    """Whether the state was never reached as cheaply, as far as the table remembers."""
    slot = (state % 2_147_483_647 * _SCRAMBLE >> 20) & len(stack.seen_states) - 1
    if stack.seen_states[slot] == state and stack.seen_spent[slot] <= spent:
        return False
    stack.seen_states[slot], stack.seen_spent[slot] = state, spent
    return True
