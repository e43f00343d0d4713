"""Decoding stored data through msgspec's typed schemas, with any damage told in plain words."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar

import msgspec

from zenith.errors import InputError

Schema = TypeVar("Schema")
Count = Annotated[int, msgspec.Meta(ge=0, le=2**53)]

_TYPES = {
    "int": "an integer",
    "float": "a number",
    "str": "text",
    "bytes": "Base64 text",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
}
_CAUSES = {
    r"Object missing": "is missing",
    r"Expected `\w+` >= (\S+)": "should be at least {}",
    r"Expected `\w+` <= (\S+)": "should be at most {}",
    r"Expected `array` of length (\d+)": "should have {} items",
    r"Expected `array`": "has the wrong number of items",
    r"Expected `str` matching": "is not written in the expected form",
    r"Invalid enum value (.{1,40})": "cannot be {}",
    r"Invalid base64": "is not valid Base64",
}
"""The plain words for each of msgspec's messages, other than those about a wrong type."""


class DamageError(InputError):
    """A fault in stored data. `key` is a path such as `features[3].cost`."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(f"{key or 'the file'} {cause}")
        self.key, self.cause = key, cause


def require(condition: object, key: str, cause: str) -> None:
    if not condition:
        raise DamageError(key, cause)


@contextmanager
def at_key(key: str) -> Iterator[None]:
    """Report any fault that the block finds as lying under a key."""
    try:
        yield
    except DamageError as error:
        raise DamageError(f"{key}.{error.key}".strip("."), error.cause) from None
    except msgspec.ValidationError as error:
        raise DamageError(f"{key}.{_path(error)}".strip("."), _cause(error)) from None
    except InputError as error:
        raise DamageError(key, f"is invalid: {error}") from None


def converted(data: object, schema: type[Schema], key: str = "") -> Schema:
    """The data as an instance of a schema. `key` is where the data lies in its file."""
    with at_key(key):
        try:
            return msgspec.convert(data, schema)
        except msgspec.ValidationError as error:
            raise DamageError(_full_path(data, schema, error), _cause(error)) from None


def _path(error: msgspec.ValidationError) -> str:
    place = re.search(r"`\$(\S*)`$", str(error))
    missing = re.match(r"Object missing required field `(\w+)`", str(error))
    return f"{place[1] if place else ''}.{missing[1] if missing else ''}".strip(".")


def _full_path(data: Any, schema: type, error: msgspec.ValidationError) -> str:
    """The path with the keys of mappings, which msgspec writes as `[...]`, found by bisection."""

    def fails_within(count: int) -> bool:
        part.clear()
        part.update(items[:count])
        try:
            msgspec.convert(data, schema)
        except msgspec.ValidationError as other:
            return str(other) == str(error)
        except InputError:
            pass
        finally:
            part.update(items)
        return False

    path, part = _path(error), data
    for name, index in re.findall(r"(\w+)|\[(\d+|\.{3})\]", path):
        if "[...]" not in path:
            break
        key = name or index
        if index == "...":
            items = list(part.items())
            key, _ = items[bisect_left(range(1, len(items)), True, key=fails_within)]
            path = path.replace("[...]", f"[{key[:40]!r}]", 1)
        part = part[int(key) if isinstance(part, list) else key]
    return path


def _cause(error: msgspec.ValidationError) -> str:
    message = str(error).partition(" - at `")[0]
    if error.__cause__:  # A class's `__post_init__` refused its fields.
        return f"is invalid: {message}"
    if " - at `key` in " in str(error):
        return "has a key that is not written in the expected form"
    if wrong_type := re.match(r"Expected `([\w |]+)`(, got|$)", message):
        names = wrong_type[1].replace("int | float", "float").split(" | ")
        return f"should be {' or '.join(_TYPES.get(name, name) for name in names)}"
    for pattern, cause in _CAUSES.items():
        if found := re.match(pattern, message):
            return cause.format(*found.groups())
    return "is out of range"
