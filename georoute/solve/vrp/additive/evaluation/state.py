"""What the kernels work on: a problem's matrices, and a working solution.

The stops come first. Then each route has two nodes of its own, its start and its end.
"""

from typing import NamedTuple

import numpy as np

from georoute.core.arrays import Floats, Ints
from georoute.solve.kernels.jit import plain_int
from georoute.solve.kernels.records import Records, record_type

UNROUTED = NO_PARTNER = -1
ZERO = plain_int(0)


NODE = record_type(
    # A start is before itself and an end is after itself. `leg` is the cost to the node after.
    # From `home` on, the fields are an index that only `reindex` writes: the node's route and
    # position, and running totals from the start, driven forwards and backwards.
    # A fixed edge joins the node to its `partner`, and stands for a path past `hidden` stops.
    "after before route pin partner hidden best_after in_queue home position pinned",
    "leg cost back_cost time back_time",
)
ROUTE = record_type(
    "start end stop_count least most touched",
    "cost time limit",
)
STATUS = record_type(
    # The fields from `left` to `change` are the exchange that is noted to be made.
    "removed_count gap_count touched_count queue_count evaluated count_violation"
    " left right other_left other_right flip other_flip",
    "change overtime best_overtime best_longest best_total"
    " count_weight overtime_weight excess_weight excess_curve target margin",
    ("stream", "i8", (1,)),
)
LIST_ENTRY = record_type(
    # Each field is a list whose length is in the status. `removed` gets sorted by `key`, while
    # `taken` stays in order of removal, each stop with the node that it was `taken_from`.
    "removed taken taken_from gap touched queued",
    "key",
)


class ProblemData(NamedTuple):
    """A problem small enough for matrices. Half of each visit is added to the legs beside it."""

    costs: Floats
    inbound: Floats
    """`costs` transposed, so that the legs into a node are a row too."""
    times: Floats
    neighbours: Ints
    """Each node's nearest stops."""
    symmetric: bool
    timed: bool
    floor: float
    """The longest route counts only above this. Infinite when the objective is the total."""
    noise: float
    """Differences in cost below this are rounding errors."""


class WorkingSolution(NamedTuple):
    """A plan that may break limits for a penalty, with the best seen so far and room to work.

    Its arrays are few because each one slows the compilation of every kernel.
    """

    nodes: Records
    routes: Records
    status: Records
    lists: Records
    scratch: Ints

    @property
    def best(self) -> Ints:
        """The node after each node, in the best plan that kept the stop bounds."""
        return self.nodes["best_after"].copy()


def new_solution(nodes: Records, routes: Records, status: Records) -> WorkingSolution:
    """A solution with copies of these records."""
    lists, scratch = np.zeros(len(nodes), LIST_ENTRY), np.zeros(4 * len(nodes) + 4096, np.int64)
    return WorkingSolution(nodes.copy(), routes.copy(), status.copy(), lists, scratch)
