"""Has a second process compile the searches that a job needs later, into the shared cache.

numba compiles on one thread at a time. Nothing depends on the second process: a kernel that it
has not cached is compiled as usual.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from numba.core import event
from numba.core.compiler_lock import global_compiler_lock

from georoute.solve.control import Control

Search = Literal["tour", "split", "schedule"]

_SECONDS_BETWEEN_CHECKS = 0.1


class _StartOnCompilation(event.Listener):  # type: ignore[misc]
    """A first compilation shows that the cache is cold. A warm run starts no process."""

    def __init__(self, searches: tuple[Search, ...]) -> None:
        self._searches = searches
        self.process: subprocess.Popen[bytes] | None = None

    def on_start(self, _: object) -> None:
        searches, self._searches = self._searches, ()
        if searches:
            with suppress(OSError):
                self.process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "georoute.solve.sample_runs", *searches],
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )

    def on_end(self, _: object) -> None:
        """Only the start matters."""


@contextmanager
def compiling_meanwhile(control: Control, *searches: Search) -> Iterator[None]:
    """If the block compiles anything, these searches are compiled beside it, and waited for."""
    # Inside a program that embeds Python, the executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    starter = _StartOnCompilation(searches if control.threads > 1 and is_python else ())
    try:
        with event.install_listener("numba:compile", starter):
            yield
        if starter.process and not control.expired():
            # The run's clock stands still under this lock, as it does for any compilation.
            with global_compiler_lock:
                while starter.process.poll() is None and not control.interrupted.is_set():
                    control.interrupted.wait(_SECONDS_BETWEEN_CHECKS)
    finally:
        if starter.process:
            with starter.process:
                starter.process.kill()
