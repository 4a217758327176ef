"""The generations of EAX (Nagata and Kobayashi, 2013), until the population converges.

Unlike theirs, the population shrinks to its best tours as a deadline nears.
"""

from queue import SimpleQueue

import numpy as np

from georoute.core.arrays import Ints
from georoute.solve.control import Control
from georoute.solve.kernels.random import new_streams
from georoute.solve.tsp.eax.ab_cycles import AbCycles, empty_cycles
from georoute.solve.tsp.eax.crossover import LONGEST_CYCLE, Population, cross_pairs, publish
from georoute.solve.tsp.eax.subtours import Subtours, empty_subtours
from georoute.solve.tsp.tour import Tour
from georoute.solve.tsp.transformation import Transformation

_PATIENCE = 5
_CLOSING_SHARE = 0.4
_LEAST_PARENTS = 6
_NODES_IN_BATCH = 30_000
_LEAST_NODES_FOR_THREADS = 10_000


class Evolution:
    """A population, with the means to cross its tours on several threads."""

    def __init__(
        self,
        transformed: Transformation,
        tours: list[Tour],
        random: np.random.Generator,
        control: Control,
    ) -> None:
        self._graph, self._random = transformed.graph, random
        self._population = _populate(transformed, tours, random)
        self._size = len(transformed.names)
        small = self._size * len(tours) < _LEAST_NODES_FOR_THREADS
        self._control = control.on_one_thread() if small else control
        self._workspaces: SimpleQueue[tuple[AbCycles, Subtours]] = SimpleQueue()
        for _ in range(min(self._control.threads, len(tours))):
            self._workspaces.put((empty_cycles(self._size), empty_subtours(LONGEST_CYCLE)))

    def run(self) -> Ints:
        """The order of the best tour, once the tours stop improving or time is up."""
        costs, control = self._population.costs, self._control
        idle, allowed = 0, control.remaining()
        control.report(float(costs.min()))
        while idle < _PATIENCE and np.ptp(costs) > self._graph.tolerance and not control.expired():
            parents = self._random.permutation(self._parents(allowed))
            before = costs.copy()
            self._cross(np.stack([parents, np.roll(parents, 1)], axis=1))
            improved = np.flatnonzero(costs < before)
            publish(self._population, improved)
            idle = 0 if len(improved) else idle + 1
            control.report(float(costs.min()))
        best: Ints = self._population.orders[costs.argmin()].copy()
        return best

    def _parents(self, allowed: float) -> Ints:
        """All the tours, or ever fewer of the best as time runs out, so that those still agree."""
        ranked = self._population.costs.argsort(kind="stable")
        left = self._control.remaining()
        if left >= _CLOSING_SHARE * allowed:
            return ranked
        count = int(len(ranked) * left / (_CLOSING_SHARE * allowed))
        return ranked[: max(count, _LEAST_PARENTS)]

    def _cross(self, pairs: Ints) -> None:
        def cross_batch(batch: Ints) -> None:
            if not self._control.expired():
                workspace = self._workspaces.get()
                try:
                    cross_pairs(self._graph, self._population, batch, *workspace)
                finally:
                    self._workspaces.put(workspace)

        batches = max(self._control.threads, len(pairs) * self._size // _NODES_IN_BATCH)
        self._control.map(cross_batch, np.array_split(pairs, min(batches, len(pairs))))


def _populate(
    transformed: Transformation, tours: list[Tour], random: np.random.Generator
) -> Population:
    orders, positions, links = (np.stack(arrays) for arrays in zip(*tours, strict=True))
    shares = np.arange(1, len(tours) + 2) / len(tours)
    return Population(
        orders=orders,
        positions=positions,
        links=links,
        costs=np.array([transformed.cost_along(order) for order in orders]),
        streams=new_streams(random, len(tours)),
        published=links.copy(),
        links_by_node=links.transpose(1, 0, 2)
        .astype(np.int32, order="C")
        .reshape(-1, 2 * len(tours)),
        entropy_steps=np.diff(-shares * np.log(shares), prepend=0.0),
    )
