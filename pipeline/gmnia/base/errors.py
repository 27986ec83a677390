"""The errors that a user is meant to read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class GmniaError(Exception):
    """Base of every error that gmnia raises on purpose."""

    exit_status = 2


@dataclass(frozen=True)
class Problem:
    """One fault in the input: where it is, what was given, and what to do."""

    key: str
    value: object
    remedy: str

    def __str__(self) -> str:
        if self.value is None:
            return f"{self.key}: {self.remedy}"
        shown = f"{self.value:g}" if isinstance(self.value, float) else repr(self.value)
        return f"{self.key} = {shown if len(shown) <= 80 else shown[:77] + '...'}: {self.remedy}"


class InputError(GmniaError):
    """The input cannot be used. `problems` lists every fault found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse_newer_format(found: object, newest: int) -> None:
    if isinstance(found, int | float) and found > newest:
        raise InputError(Problem("format", found, f"this gmnia reads format {newest}: upgrade gmnia"))


def about_file_fault(error: OSError) -> str:
    return f"{error.filename or 'A file'} cannot be used: {error.strerror or error}."


class InstallationError(GmniaError):
    """A program or library that gmnia needs is missing or broken."""


class AnalysisError(GmniaError):
    """The input was sound, but the analysis gave no result."""

    exit_status = 1


class ReportError(GmniaError):
    """A result was found, but a picture or a page of it could not be made."""

    exit_status = 1


@contextmanager
def reporting(what: str) -> Iterator[None]:
    """Turn any fault in drawing or writing, even a bug of ours, into a message that says what is missing."""
    try:
        yield
    except GmniaError:
        raise
    except Exception as error:
        cause = error.strerror if isinstance(error, OSError) and error.strerror else f"a fault in gmnia: {error!r}"
        raise ReportError(f"{what} could not be written ({cause}). The numbers are not affected.") from error
