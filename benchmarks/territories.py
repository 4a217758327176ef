"""Territories against clustering first and routing second, and their speed on a large list.

python -m benchmarks.territories [--lists berlin mexico] [--people 8] [--seeds 1] [--maps DIR]
python -m benchmarks.territories --large
"""

import argparse
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

import georoute
from benchmarks.report import peak_memory_mb, print_table
from benchmarks.territory_cases import FILES, PEOPLE, baseline, many_stores, positions
from georoute.core.arrays import Floats

MOST_OVERLAP, MOST_SPREAD, MOST_LENGTH = 0.05, 1.2, 0.98
MOST_SECONDS, MOST_MEGABYTES = 60, 1_000


def planned(lonlat: Floats, people: int, **options: object) -> "georoute.Plan":
    """Territories at the default balance, which is the baseline's stop bounds."""
    sites = pd.DataFrame(lonlat, columns=["longitude", "latitude"])
    sites.insert(0, "id", [f"S{row}" for row in range(len(sites))])
    return georoute.plan(sites, supervisors=people, territories=True, **options)


def list_rows(arguments: argparse.Namespace, missed: list[str]) -> Iterator[list[object]]:
    for name in arguments.lists:
        if name in FILES and not FILES[name].exists():
            print(f"{name}: skipped, since ../shared/data is absent")
            continue
        lonlat = positions(name)
        for people in arguments.people or PEOPLE[name]:
            rival = baseline(lonlat, people)
            for seed in range(arguments.seeds):
                plan = planned(lonlat, people, time_limit=arguments.seconds, seed=seed)
                if arguments.maps:
                    plan.save(arguments.maps / f"{name}-{people}", format="html")
                overlap, spread, added = (plan.territories or {}).values()
                spread, length = spread / rival.spread, plan.length / rival.length
                if overlap > MOST_OVERLAP or spread > MOST_SPREAD or length > MOST_LENGTH:
                    missed.append(f"{name} with {people}, seed {seed}")
                free = plan.length - added
                costs = (f"{total / free - 1:.1%}" for total in (plan.length, rival.length))
                ratios = f"{overlap:.1%}", f"{spread:.3f}", f"{length:.3f}"
                yield [name, len(lonlat) - 1, people, seed, *ratios, *costs]


def large_row(stores: int, people: int) -> list[object]:
    lonlat, began = many_stores(stores + 1), time.perf_counter()
    plan = planned(lonlat, people)
    seconds, (overlap, _, added) = time.perf_counter() - began, (plan.territories or {}).values()
    shares = f"{overlap:.1%}", f"{added / (plan.length - added):.1%}"
    return [stores, people, *shares, f"{seconds:.1f}", f"{peak_memory_mb():.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lists", nargs="+", choices=list(PEOPLE), default=list(PEOPLE))
    parser.add_argument("--people", nargs="+", type=int, help="in place of each list's own")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--maps", type=Path, help="a folder to write each plan's map into")
    parser.add_argument("--large", action="store_true", help="20,000 stores among 100 people")
    arguments = parser.parse_args()
    planned(many_stores(400), 4, time_limit=1)  # Compiles the kernels.
    if arguments.large:
        headers = ["Stores", "People", "Overlap", "Added length", "Seconds", "Peak memory, MB"]
        print_table(headers, [large_row(20_000, 100)])
        print(f"Targets: {MOST_SECONDS} s and {MOST_MEGABYTES:,} MB.")
        return
    missed: list[str] = []
    headers = ["List", "Stops", "People", "Seed", "Overlap", "Spread / baseline's"]
    headers += ["Length / baseline's", "Added length", "Baseline's added length"]
    print_table(headers, list_rows(arguments, missed))
    targets = f"overlap {MOST_OVERLAP:.0%}, spread {MOST_SPREAD}, length {MOST_LENGTH}"
    print(f"Targets ({targets}) missed on: {'; '.join(missed) or 'none'}.")


if __name__ == "__main__":
    main()
