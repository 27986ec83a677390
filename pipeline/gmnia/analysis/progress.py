"""What a run is doing, in a line, with a guess of the time that it still needs."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

# Typical of the office members: the LBA's seconds for each shell, the GMNIA's time over the LBA's, and its increments.
SECONDS_PER_SHELL, GMNIA_OVER_LBA, INCREMENTS = {"ccx": 0.008, "builtin": 0.001}, 4.0, 9


def _about(seconds: float) -> str:
    if seconds > 90:
        return f"about {seconds / 60:.0f} min left"
    return f"about {max(5 * round(seconds / 5), 5)} s left"


@dataclass
class Narrator:
    say: Callable[[str], None]
    clock: Callable[[], float] = time.monotonic
    solver: str = "ccx"
    _started: float = 0.0
    _run: str = ""
    _later_runs: int = 0
    _run_seconds: float = 0.0

    def buckling(self, shells: int, then_gmnia: bool) -> None:
        self._started, self._run_seconds = self.clock(), 0.0
        seconds = SECONDS_PER_SHELL[self.solver] * shells * (1 + GMNIA_OVER_LBA * then_gmnia)
        self.say(f"Buckling modes of {shells} shells, {_about(seconds)}")

    def collapse(self, number: int, runs: int, at_once: int = 1) -> None:
        """Runs start, from the one of this number. They are taken to last as long as those before them."""
        spent, self._started = self.clock() - self._started, self.clock()
        self._run_seconds = spent * (GMNIA_OVER_LBA if number == 1 else 1)
        last = number + at_once - 1
        which = f" {number}" + f" {'and' if at_once == 2 else 'to'} {last}" * (at_once > 1)
        self._run, self._later_runs = "GMNIA" + f"{which} of {runs}" * (runs > 1), math.ceil((runs - last) / at_once)
        self.say(f"{self._run}, {_about(self._run_seconds * (1 + self._later_runs))}")

    def increment(self, number: int, alpha: float) -> None:
        spent = self.clock() - self._started
        # The first increments are elastic and quick, so they do not shorten the guess.
        whole = max(spent * max(INCREMENTS, number + 2) / number, self._run_seconds * (number < INCREMENTS / 2))
        left = whole - spent + whole * self._later_runs
        self.say(f"{self._run}: increment {number}, load factor {alpha:.4g}, {_about(left)}")
