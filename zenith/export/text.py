"""Templates, and the forms in which numbers and a user's text can go into them."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from string import Template

from zenith.export.model import ExportedModel, WeightArray
from zenith.logic.printing import write

_WIDTH = 92
# What would end or nest a C comment, or begin a trigraph.
_ACTIVE_IN_C = re.compile(r"(?<=\*)/|/(?=\*)|(?<=\?)\?")
_CONTINUED = re.compile(r"\\\s*$")


def filled(template: str, **fields: object) -> str:
    """A template with its `$fields` replaced. A list gives a line for each item."""
    text = (Path(__file__).with_name("templates") / f"{template}.in").read_text("utf-8")
    values = {k: "\n".join(v) if isinstance(v, list) else v for k, v in fields.items()}
    return Template(text).substitute(values)


def numbers(weights: WeightArray) -> list[str]:
    """The shortest decimals that read back as the same floats, in their own precision."""
    return list(map(str, weights))


def origin(model: ExportedModel) -> str:
    """The run's theory, preset and seed, without the paths of the machine that made it."""
    theory, settings = write(Path(model.run.theory.label).name), model.run.settings
    return f"{theory} (preset {settings.preset}, seed {settings.seed})"


def flowed(items: Iterable[str], gap: str = " ") -> Iterator[str]:
    """Lines with as many whole items as fit."""
    line = ""
    for item in items:
        if line and len(line) + len(gap) + len(item) > _WIDTH:
            yield line
            line = ""
        line += gap + item if line else item
    if line:
        yield line


def commented(text: str) -> str:
    """Text that is inert in a C comment. Prolog's escapes keep a quoted atom the same atom."""
    visible = "".join(each if each.isprintable() else _escape(each) for each in text)
    return _CONTINUED.sub(r"\\.", _ACTIVE_IN_C.sub(lambda found: _escape(found[0]), visible))


def c_string(data: bytes) -> str:
    """A C string literal in plain ASCII. Octal escapes have a fixed length, so none runs on."""
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\?*' else f"\\{b:03o}" for b in data)
    return f'"{"".join(plain)}"'


def _escape(character: str) -> str:
    return f"\\x{ord(character):x}\\"
