"""Where the compiled kernels are kept, and their compilation, which is needed once."""

import atexit
import fcntl
import functools
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

from gmnia.base.errors import InstallationError
from gmnia.base.machine import dying_launcher, fork_safe_lock

_HERE = Path(__file__).parent
_READY = "ready"
# Tells the process that compiles which folder its parent has chosen.
_CHOSEN = "GMNIA_KERNEL_FOLDER"
_lock = fork_safe_lock()


def _fingerprint() -> str:
    """numba would not notice a change in a function that a kernel calls from another file, so all of them count.

    So does the processor, as the nodes of a cluster may differ and share one home.
    """
    from llvmlite import binding

    digest = hashlib.sha256()
    for source in sorted(_HERE.glob("*.py")):
        if b"\n@kernel" in (text := source.read_bytes()) or source.stem in ("jit", "warm_up"):
            digest.update(text + str(source.stat().st_mtime).encode())
    machine = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    digest.update(repr((str(_HERE), sys.version, version("numba"), machine)).encode())
    return digest.hexdigest()[:16]


def _homes() -> Iterator[Path]:
    if given := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(given)
    yield _HERE / "__pycache__"
    yield user_cache_path("gmnia")


@functools.cache
def kernel_folder() -> Path:
    """Return the first place that can be written to. Failing all, the kernels last only as long as this process."""
    if chosen := os.environ.get(_CHOSEN):
        return Path(chosen)
    name = f"kernels-{_fingerprint()}"
    for home in _homes():
        try:
            (home / name).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home / name).close()
        except OSError:
            continue
        return home / name
    temporary = tempfile.mkdtemp(prefix="gmnia-kernels-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)


@contextmanager
def _one_at_a_time(folder: Path) -> Iterator[None]:
    """Jobs that start together wait for the first. The system drops the lock if its holder dies."""
    with (folder / "lock").open("a") as file:
        with suppress(OSError):  # without locks each job compiles, which is safe, as numba replaces a file whole
            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _compile(folder: Path) -> None:
    """In a process of its own, which Ctrl-C stops at once and which gives the compiler's memory back."""
    search_path = os.pathsep.join([str(_HERE.parents[2]), *filter(None, sys.path)])
    done = subprocess.run(
        [*dying_launcher(), sys.executable, "-m", "gmnia.engine.builtin.warm_up"],
        env=os.environ | {_CHOSEN: str(folder), "PYTHONPATH": search_path},
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        reason = (done.stderr.strip().splitlines() or [f"status {done.returncode}"])[-1]
        raise InstallationError(
            f"The built-in solver could not be compiled into {folder} ({reason}). "
            "Check the free disk space and `pip install numba`, or use --solver ccx."
        )


def compile_kernels() -> None:
    """Compile the kernels, unless that has been done."""
    with _lock:
        folder = kernel_folder()
        if (folder / _READY).exists():
            return
        print("Compiling the built-in solver, which takes about 20 s and is needed only once.", file=sys.stderr)
        with _one_at_a_time(folder):
            if not (folder / _READY).exists():
                _compile(folder)
                (folder / _READY).touch()
