"""Loading a theory that may be a GDL file."""

from pathlib import Path

from zenith.engine.cache import cached
from zenith.errors import Warn
from zenith.gdl.bounds import find_bounds, possible_fluents
from zenith.gdl.description import Description
from zenith.gdl.domains import Domains
from zenith.gdl.sampling import sample_play
from zenith.gdl.translation import Translation
from zenith.gdl.turns import find_turns, require_turns
from zenith.gdl.versions import header
from zenith.theory.inclusion import with_included_files
from zenith.theory.source import Source, find_source
from zenith.theory.theory import Theory

_SUFFIXES = (".kif", ".gdl")


def load_source(theory: str | Path) -> Source:
    """The Prolog text of a bundled theory, a Prolog file or a GDL file."""
    source = find_source(theory)
    path = Path(source.label)
    is_gdl = path.suffix.lower() in _SUFFIXES
    return translate(source) if is_gdl else with_included_files(source, path)


def load_theory(theory: str | Path, warn: Warn) -> Theory:
    """The theory that a user names, screened for rules that have side effects."""
    return Theory(load_source(theory)).screened(warn)


def translate(kif: Source) -> Source:
    """A GDL description as a theory. Each text is translated once, and then cached."""
    text = cached("translation", kif.text, str, lambda: _translation(kif))
    return Source(f"{kif.label} (as Prolog)", text)


def _translation(kif: Source) -> str:
    description = Description(kif)
    sample = sample_play(description)
    require_turns(description, sample)
    domains = Domains(description.rules, description.facts)
    description.spell_out(possible_fluents(description, domains))
    bounds = find_bounds(description, domains, sample)
    turns = find_turns(description, domains, sample)
    return f"{header(kif)}\n\n{Translation(description, domains, bounds, turns).text()}"
