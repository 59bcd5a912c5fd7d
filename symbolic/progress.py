"""Progress of long work. The layers report it here; only the command line shows it."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
Advance = Callable[[float], None]
Display = Callable[[str, float | None], AbstractContextManager[Advance]]

_display: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def shown_on(display: Display) -> Iterator[None]:
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def task(description: str, total: float | None) -> AbstractContextManager[Advance]:
    """A piece of work, as a context that gives the function which advances its bar."""
    display = _display.get()
    return display(description, total) if display else nullcontext(lambda amount: None)


def track(items: Iterable[T], description: str) -> Iterator[T]:
    with task(description, len(items) if isinstance(items, Sized) else None) as advance:
        for item in items:
            yield item
            advance(1)
