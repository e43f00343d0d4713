"""Pickles that hold only built-in types, so that they survive changes to Zenith's classes."""

from importlib import import_module
from typing import Any

from zenith.errors import RunError

FORMAT = 1


def reduced(public_name: str, **data: object) -> tuple[Any, ...]:
    """A value for `__reduce__`. The class of that name in `zenith` restores it by `_from_data`."""
    return restore, (public_name, FORMAT, data)


def restore(public_name: str, version: int, data: dict[str, Any]) -> Any:
    """Rebuild a pickled object. Pickles name this function, so it must never move or be renamed."""
    if version != FORMAT:
        raise RunError(
            f"the pickle has format {version}, but this Zenith reads only {FORMAT}; upgrade it"
        )
    return getattr(import_module("zenith"), public_name)._from_data(**data)
