"""Finding a theory's text, by bundled name or by path."""

import json
import re
from importlib import resources
from pathlib import Path
from typing import NamedTuple

from zenith import limits
from zenith.errors import InputError
from zenith.files import read_text, write_atomically

_MARKER = re.compile(r'%#line (\d{1,9})(?: ("(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*"))?')


class Source(NamedTuple):
    """A theory's text, with the name that messages call it by."""

    label: str
    text: str

    def place(self, line: int) -> str:
        """A line of the text as `file:line`, by the line markers of a text of several files."""
        if not line:
            return self.label
        main, *lines = self.text.split("\n", line)[:line]
        # In a copy under another name, the copy's own lines are the ones to edit.
        if main == line_marker(1, Path(self.label).name):
            for distance, text in enumerate(reversed(lines)):
                if marker := _MARKER.fullmatch(text):
                    name = marker[2] and Path(self.label).parent / json.loads(marker[2])
                    return f"{name or self.label}:{int(marker[1]) + max(0, distance - 1)}"
        return f"{self.label}:{line}"


def line_marker(line: int, file: str) -> str:
    """A comment that gives the origin of the next line, like C's `#line`. No file is the main."""
    return f"%#line {line} {json.dumps(file)}" if file else f"%#line {line}"


def bundled() -> dict[str, Path]:
    """The theories that come with Zenith, by name."""
    installed = Path(str(resources.files("zenith.theory"))).with_name("theories")
    # In a checkout they lie beside the package rather than inside it.
    folder = installed if installed.is_dir() else Path(__file__).parents[2] / "theories"
    return {path.stem: path for path in sorted(folder.glob("*.pl"))}


def find_source(theory: str | Path) -> Source:
    path = Path(theory)
    named = {_letters(name): file for name, file in bundled().items()}
    if not path.is_file() and (file := named.get(_letters(str(theory)))):
        return Source(file.name, read_text(file, limits.THEORY_BYTES))
    if not path.exists():
        names = ", ".join(bundled())
        raise InputError(f"{theory}: no such file, nor a bundled theory (those are: {names})")
    return Source(str(path), read_text(path, limits.THEORY_BYTES))


def is_bundled(source: Source) -> bool:
    files = (file for file in bundled().values() if file.name == source.label)
    return any(read_text(file, limits.THEORY_BYTES) == source.text for file in files)


def template() -> str:
    return Path(__file__).with_name("template.pl").read_text("utf-8")


def write_theory(name: Path, text: str) -> Path:
    """Write a theory to a new file."""
    path = name if name.suffix.lower() == ".pl" else Path(f"{name}.pl")
    if path.exists():
        raise InputError(f"{path} already exists: choose another name")
    try:
        write_atomically(path, text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    return path


def _letters(name: str) -> str:
    """A name without what people vary: `Connect Four` and `connect-four` are `connect_four`."""
    return re.sub(r"[-_ ]", "", name.lower())
