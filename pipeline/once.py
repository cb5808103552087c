"""A property that is worked out once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

T = TypeVar("T")


class once(Generic[T]):
    """Like `functools.cached_property`, whose lock in Python 3.11 costs more than most lines and cells take to read."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.name = compute, compute.__name__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        # Touching `__dict__` would slow down every other attribute of the instance.
        setattr(instance, self.name, value := self.compute(instance))
        return value
