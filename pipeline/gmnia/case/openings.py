"""The keys for the openings in a web."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import Field

from gmnia.base.errors import Problem
from gmnia.fields import Block, Number, Offset, OneOrMore, Size
from gmnia.structure import Opening


class OpeningKeys(Block):
    """One opening, or a row of equal ones: circular with a diameter, or rectangular with a width and a height."""

    x: Annotated[tuple[Number, ...], Field(min_length=1, max_length=200), OneOrMore]
    """Of the centres."""
    diameter: Size | None = None
    width: Size | None = None
    height: Size | None = None
    offset: Offset = 0.0
    """Up from the middle of the web."""

    def problems(self, key: str) -> Iterator[Problem]:
        given = [name for name in ("diameter", "width", "height") if getattr(self, name)]
        if given not in (["diameter"], ["width", "height"]):
            yield Problem(key, given or None, "give either a diameter, or a width and a height")


def openings_of(blocks: Sequence[OpeningKeys]) -> tuple[Opening, ...]:
    """By rising x."""
    found = []
    for number, keys in enumerate(blocks):
        width, height = keys.diameter or keys.width, keys.diameter or keys.height
        assert width and height
        found += [Opening(x, width, height, keys.offset, bool(keys.diameter), number) for x in keys.x]
    return tuple(sorted(found, key=lambda opening: opening.x))
