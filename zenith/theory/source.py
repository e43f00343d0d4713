"""Finding a theory's text, by bundled name or by path."""

from importlib import resources
from pathlib import Path
from typing import NamedTuple

from zenith import limits
from zenith.errors import InputError
from zenith.files import read_text


class Source(NamedTuple):
    """A theory's text, with the name that messages call it by."""

    label: str
    text: str


def bundled() -> dict[str, Path]:
    """The theories that come with Zenith, by name."""
    installed = Path(str(resources.files("zenith.theory"))).with_name("theories")
    # In a checkout they lie beside the package rather than inside it.
    folder = installed if installed.is_dir() else Path(__file__).parents[2] / "theories"
    return {path.stem: path for path in sorted(folder.glob("*.pl"))}


def find_source(theory: str | Path) -> Source:
    path = Path(theory)
    if not path.is_file() and str(theory).lower() in bundled():
        path = bundled()[str(theory).lower()]
        return Source(path.name, read_text(path, limits.THEORY_BYTES))
    if not path.exists():
        names = ", ".join(bundled())
        raise InputError(f"{theory}: no such file, nor a bundled theory (those are: {names})")
    return Source(str(path), read_text(path, limits.THEORY_BYTES))
