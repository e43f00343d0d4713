"""Read-only attributes and lists, so that a change that would have no effect is an error."""

import inspect
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn, TypeVar

_Item = TypeVar("_Item")


class ReadOnlyAttributes:
    """A base class whose public attributes are declared in the class body and assigned once."""

    def __setattr__(self, name: str, value: object) -> None:
        is_declared = any(name in inspect.get_annotations(cls) for cls in type(self).__mro__)
        if not name.startswith("_") and (name in vars(self) or not is_declared):
            raise AttributeError(f"cannot set {name!r}: a {type(self).__name__} is read-only")
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"cannot delete {name!r}: a {type(self).__name__} is read-only")


class ReadOnlyFolder(ReadOnlyAttributes):
    """The contents of a folder. Where a path is expected, the object stands for its folder."""

    folder: Path

    def __fspath__(self) -> str:
        return str(self.folder)


class ReadOnlyList(list[_Item]):
    """A list that refuses changes. Its slices, sums, copies and pickles are ordinary lists.

    A tuple would not do, since it neither equals a list nor can be added to one.
    """

    def _refuse(self, *_arguments: object, **_options: object) -> NoReturn:
        raise TypeError("this list is read-only: use list(...) or sorted(...) for a copy to change")

    append = extend = insert = remove = pop = clear = sort = reverse = _refuse
    __setitem__ = __delitem__ = _refuse

    # As with a tuple, `+=` and `*=` bind the name to a new value and leave this one as it was.
    def __iadd__(self, items: Iterable[_Item]) -> list[_Item]:  # type: ignore[override, misc]
        return [*self, *items]

    def __imul__(self, times: int) -> list[_Item]:  # type: ignore[override, misc]
        return self * times

    def __reduce__(self) -> tuple[object, ...]:
        return list, (list(self),)


def with_read_only_lists(value: _Item) -> _Item:
    """A copy of a dataclass instance in which each list is read-only."""
    instance: Any = value
    lists = {name: ReadOnlyList(v) for name, v in vars(instance).items() if isinstance(v, list)}
    copy: _Item = replace(instance, **lists)
    return copy
