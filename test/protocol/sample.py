"""A file that uses much of the language, for tests to damage. Its mistakes are deliberate."""

from __future__ import annotations

import asyncio
import functools
import os.path
import re
import sys
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, ParamSpec, Protocol, TypedDict, TypeVar, cast, overload

if TYPE_CHECKING or sys.version_info >= (3, 11):
    from typing import Self

__all__ = ["Item", "Shelf"]

T = TypeVar("T", bound="Item")
R = TypeVar("R")
P = ParamSpec("P")
Mode = Literal["r", "w"]
WORD = re.compile(r"\w+")


class Size(Enum):
    SMALL = auto()
    LARGE = 2


class Point(NamedTuple):
    x: float
    y: float = 0


class Row(TypedDict, total=False):
    name: str
    tags: list[str]


class Priced(Protocol):
    def price(self) -> float: ...


@dataclass(frozen=True)
class Item:
    name: str
    size: Size = Size.SMALL
    tags: set[str] = field(default_factory=set)

    def price(self) -> float:
        return -len(self.name) * 1.5 if self.size is Size.LARGE else 1


class Store(ABC):
    @abstractmethod
    def find(self, key: Any) -> Item | None: ...


class Shelf(Store, Generic[T]):
    def __init__(self, *items: T, **labels: str) -> None:
        super().__init__()
        self.items = list(items)
        self.labels = {key.lower(): value for key, value in labels.items() if value}
        self.owner = None  # type: str | None

    @property
    def names(self):
        return sorted((item.name for item in self.items), key=lambda name: name[::-1])

    @classmethod
    def empty(cls) -> Self:
        return cls()

    @overload
    def find(self, key: int) -> T: ...
    @overload
    def find(self, key: str) -> T | None: ...
    def find(self, key: int | str) -> T | None:
        """Look an item up.

        :param key: a position, or a ``name``.
        """
        if isinstance(key, int):
            return self.items[key]
        return next((item for item in self.items if item.name == key), None)


def logged(function: Callable[P, R]) -> Callable[P, R]:
    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        print(f"{function.__name__!r:>10}", file=sys.stderr)
        return function(*args, **kwargs)

    return wrapper


@contextmanager
def opened(path: Path | str, mode: Mode = "r") -> Iterator[list[str]]:
    try:
        with open(os.path.join(path, "items.txt"), mode) as file:
            yield [line.strip() for line in file]
    except (OSError, ValueError) as error:
        raise RuntimeError("cannot read %s" % path) from error
    finally:
        del mode


@logged
def total(things: Iterable[Priced], row: Row) -> tuple[float, int]:
    counts: dict[str, int] = defaultdict(int)
    index, *rest = 0, 1, 2
    while (found := WORD.match(row.get("name", ""))) and index not in rest:
        counts[found.group()] += 1
        index += 1
        if not index < 3:
            break
    assert counts is not None
    return sum(thing.price() for thing in things), max(counts.values(), default=0)


async def describe(values: AsyncIterator[Point | list[int] | None]) -> str:
    async for value in values:
        await asyncio.sleep(0)
        match value:
            case Point(x=0) | None:
                continue
            case [first, *_]:
                return cast(str, first)
    return b""  # type: ignore[return-value]


shelf = Shelf(Item("tea"), aisle="2")
total([shelf.find(0)], {"name": "tea"})
total(shelf.names, {}, 1)
shelf.find("tea").nmae
