"""Other solvers on a closed tour, each in a process of its own that is ended if it overruns."""

import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.rivals import Solve, lkh_call, lkh_weights, ortools_call
from georoute.solve.model.metric import PLANE_NEAREST, PLANE_UP, Metric, leg_costs

_WEIGHT_TYPES = {PLANE_NEAREST: "EUC_2D", PLANE_UP: "CEIL_2D"}
_MOST_FOR_DEFAULT_LKH = 500
_GRACE_SECONDS = 6
_SECONDS_PER_CELL = 6e-8


class Job(NamedTuple):
    metric: Metric
    seconds: float
    threads: int


class Run(NamedTuple):
    """A tour's cost and the seconds that finding it took. The rest is known for ours alone."""

    cost: float
    seconds: float
    bound: float | None = None
    megabytes: float | None = None


def _whole_costs(metric: Metric, dtype: type[np.integer]) -> np.ndarray:
    """The matrix in integers, scaled down only if the type cannot hold it."""
    nodes = np.arange(len(metric.values))
    costs = np.empty((len(nodes), len(nodes)), dtype)
    blocks = np.array_split(nodes, len(nodes) // 50 + 1)
    dearest = max(leg_costs(metric, rows[:, None], nodes).max() for rows in blocks)
    scale = min(1.0, np.iinfo(dtype).max / dearest)
    for rows in blocks:
        costs[rows] = np.rint(leg_costs(metric, rows[:, None], nodes) * scale)
    return costs


def _fast_tsp(job: Job) -> Solve:
    import fast_tsp

    costs = _whole_costs(job.metric, np.uint16)
    return lambda: fast_tsp.find_tour(costs, job.seconds, max_threads=job.threads)


def _lkh(job: Job) -> Solve:
    size = len(job.metric.values)
    parameters = ["PROBLEM_FILE = :stdin:", "RUNS = 100000", "PRECISION = 10"]
    parameters += [f"TIME_LIMIT = {job.seconds}", f"TOTAL_TIME_LIMIT = {job.seconds}"]
    if size > _MOST_FOR_DEFAULT_LKH:
        # Its default preprocessing alone would outlast the time limit.
        parameters += ["CANDIDATE_SET_TYPE = POPMUSIC", "INITIAL_PERIOD = 100"]
    instance = ["TYPE : TSP", f"DIMENSION : {size}"]
    if weights := _WEIGHT_TYPES.get(job.metric.kind):
        instance += [f"EDGE_WEIGHT_TYPE : {weights}", "NODE_COORD_SECTION"]
        instance += [f"{n} {x} {y}" for n, (x, y, _) in enumerate(job.metric.values.tolist(), 1)]
    else:
        instance += lkh_weights(_whole_costs(job.metric, np.int32))
    return lkh_call(parameters, instance)


def _ortools(job: Job) -> Solve:
    return ortools_call(_whole_costs(job.metric, np.int64), job.seconds)


def _pyvrp(job: Job) -> Solve:
    import pyvrp
    from pyvrp.stop import MaxRuntime

    costs = _whole_costs(job.metric, np.int64)
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y, _ in job.metric.values],
        [pyvrp.Client(stop) for stop in range(1, len(costs))],
        [pyvrp.Depot(0)],
        [pyvrp.VehicleType(1)],
        [costs],
        [np.zeros_like(costs)],
    )

    def solve() -> list[int]:
        [route] = pyvrp.solve(data, MaxRuntime(job.seconds), collect_stats=False).best.routes()
        return [0, *(visit.idx + 1 for visit in route if visit.is_client())]

    return solve


# Each prepares its input, which is not timed, and returns the call that solves.
RIVALS: dict[str, tuple[str, Callable[[Job], Solve]]] = {
    "fast-tsp": ("fast_tsp", _fast_tsp),
    "LKH-3": ("elkai", _lkh),
    "OR-Tools": ("ortools", _ortools),
    "PyVRP": ("pyvrp", _pyvrp),
}


def run_rival(name: str, job: Job) -> Run | str:
    """The rival's tour, checked and costed by our rules, or why there is none."""
    if find_spec(RIVALS[name][0]) is None:
        return "not installed"
    size = len(job.metric.values)
    patience = 1.5 * job.seconds + _GRACE_SECONDS
    if name != "LKH-3":
        patience += _SECONDS_PER_CELL * size**2
    with tempfile.TemporaryDirectory() as folder:
        exchange = Path(folder) / "exchange.pickle"
        exchange.write_bytes(pickle.dumps(tuple(job)))
        command = [sys.executable, "-m", __name__, name, str(exchange)]
        try:
            subprocess.run(command, capture_output=True, timeout=patience, check=True)
        except subprocess.TimeoutExpired:
            return "no answer in time"
        except subprocess.CalledProcessError:
            return "failed"
        tour, seconds = pickle.loads(exchange.read_bytes())
    if sorted(tour) != list(range(size)):
        return "no tour in time"
    return Run(float(leg_costs(job.metric, np.array(tour), np.roll(tour, -1)).sum()), seconds)


def _serve(name: str, exchange: Path) -> None:
    solve = RIVALS[name][1](Job(*pickle.loads(exchange.read_bytes())))
    began = time.monotonic()
    tour = solve()
    exchange.write_bytes(pickle.dumps((tour, time.monotonic() - began)))


if __name__ == "__main__":
    _serve(sys.argv[1], Path(sys.argv[2]))
