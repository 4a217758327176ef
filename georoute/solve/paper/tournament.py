"""A tree of maxima in one array: the priority queue, and the summary of each box of points.

Entry `i` is the larger of entries `2i` and `2i + 1`. The second half holds the slots' own values.
"""

import math

import numpy as np

from georoute.core.arrays import Floats
from georoute.solve.kernels.jit import inline_kernel, plain_int

ABSENT = -math.inf
"""The value of a slot that takes no part."""

UNKNOWN = math.inf
"""The priority of a slot whose true one is yet to be found, which brings it to the top."""

ROOT = plain_int(1)


def power_of_two(least: int) -> int:
    """The first power of two that is no smaller."""
    return 1 << (least - 1).bit_length()


def tournament(values: Floats, slots: int) -> Floats:
    """The tree over these values, padded to `slots`, which is a power of two."""
    tree = np.full(2 * slots, ABSENT)
    tree[slots : slots + len(values)] = values
    while slots > 1:
        below = tree[slots : 2 * slots]
        tree[slots // 2 : slots] = np.maximum(below[::2], below[1::2])
        slots //= 2
    return tree


@inline_kernel
def value_of(tree: Floats, slot: int) -> float:
    value: float = tree[len(tree) // 2 + slot]
    return value


@inline_kernel
def assign(tree: Floats, slot: int, value: float) -> None:
    entry = len(tree) // 2 + slot
    while entry and tree[entry] != value:
        tree[entry] = value
        if tree[entry ^ 1] > value:
            value = tree[entry ^ 1]
        entry >>= 1


@inline_kernel
def winner(tree: Floats, top: int) -> int:
    """The first slot with the largest value under the entry `top`."""
    slots, entry = len(tree) // 2, top
    while entry < slots:
        entry = 2 * entry + (tree[2 * entry + 1] > tree[2 * entry])
    return entry - slots
