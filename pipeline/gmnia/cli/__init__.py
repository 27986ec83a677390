"""The gmnia command. Each module here adds its commands, and imports what they need only when they run."""

import atexit
import errno
import gc
import io
import os
import signal
import sys

from gmnia.base.errors import GmniaError, about_file_fault
from gmnia.base.machine import ONE_BLAS_THREAD
from gmnia.cli import browser, cases, papers, sizing, studies, tools
from gmnia.cli.common import app, complain

__all__ = ["browser", "cases", "main", "papers", "sizing", "studies", "tools"]

_CHECK_THE_PATH = "Check the path and its permissions, and that no other program has the file open"


def main() -> None:
    # Our matrices are small: threads in numpy would only take cores from the solver.
    for name, value in ONE_BLAS_THREAD.items():
        os.environ.setdefault(name, value)
    # Most objects come from imports and live to the end: searching them for garbage would only take time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # As an exception, so that solvers are stopped and locks released on the way out.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="gmnia")
    except GmniaError as error:
        complain(str(error))
        sys.exit(error.exit_status)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = "Free some disk space; earlier results are untouched" if full else _CHECK_THE_PATH
        complain(f"{about_file_fault(error)} {remedy}.")
        sys.exit(1 if full else 2)
