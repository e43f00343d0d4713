"""The arrays with which a C file reads a line of a states file."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sized

from zenith.engine.states.layout import Layout
from zenith.engine.states.number_fields import NumberFields
from zenith.export.text import c_string, filled, flowed
from zenith.logic.printing import write
from zenith.logic.terms import Var, make_list, struct
from zenith.theory.legend import in_either_case, read_legend

_TOKEN = re.compile(r"""'((?:\\x[0-9a-fA-F]+\\|\\[0-7]+\\|\\.|''|[^'\\])*)'|[^ ]""", re.DOTALL)
_ESCAPE = re.compile(r"\\x([0-9a-fA-F]+)\\|\\([0-7]+)\\|\\u(.{4})|\\U(.{8})|\\(.)|''")
_CONTROLS = dict(zip("abtnvfres", "\a\b\t\n\v\f\r\x1b ", strict=True))
_NAME = re.compile(rb"[a-z\x80-\xfe][A-Za-z0-9_\x80-\xfe]*")
_QUOTE = b"\xff"


def source(layout: Layout) -> str:
    legend, bit_of = read_legend(layout.theory), layout.bit.get
    meanings = [
        [(symbol, bit) for symbol, held in place.items() for bit in [*map(bit_of, held)] or [-1]]
        for place in map(in_either_case, legend.places)
    ]
    pairs = (f"{{{ord(symbol)}, {bit}}}," for place in meanings for symbol, bit in place)
    keys, fields = dict(_keys(layout)), NumberFields(layout).bits
    numbers = (f'{{"{text}", {bit}}},' for field in fields for text, bit in field.items())
    return filled(
        "parser.c",
        places=len(meanings),
        has_turn=int(legend.has_turn),
        starts=_starts(meanings),
        symbols=_initialisers(pairs),
        fields=len(fields),
        field_starts=_starts(fields),
        numbers=_initialisers(numbers),
        key_bytes=max(map(len, keys), default=0) + 3,
        fluents=_initialisers(f"{{{c_string(key)}, {bit}}}," for key, bit in sorted(keys.items())),
    )


def _initialisers(items: Iterator[str]) -> list[str]:
    return [f"    {line}" for line in flowed(items)]


def _starts(groups: Iterable[Sized]) -> list[str]:
    """Where each group begins in an array of them all, and where the last ends."""
    return _initialisers(f"{at}," for at in itertools.accumulate(map(len, groups), initial=0))


def _keys(layout: Layout) -> Iterator[tuple[bytes, int]]:
    """Each fluent as Zenith writes it and as Prolog does, which differ in their operators."""
    fluents, fluent, text = layout.theory.fluents, Var("Fluent"), Var("Text")
    quoted = struct("format", struct("atom", text), "~q", make_list([fluent]))
    goal = struct(":", "system", quoted)
    answers = layout.theory.prolog.solve(goal, [text], [fluent], [(each,) for each in fluents])
    for each, ((printed,),) in zip(fluents, answers, strict=True):
        yield from ((_key(spelling), layout.bit[each]) for spelling in (write(each), str(printed)))


def _key(text: str) -> bytes:
    """A term without its layout or needless quotes, as `zenith_read_key` makes it."""
    tokens = _TOKEN.finditer(text)
    return b"".join(each[0].encode() if each[1] is None else _atom(each[1]) for each in tokens)


def _atom(quoted: str) -> bytes:
    name = _ESCAPE.sub(_unescaped, quoted).encode().replace(b"\0", b"\xc0\x80")
    return name if _NAME.fullmatch(name) else _QUOTE + name + _QUOTE


def _unescaped(escape: re.Match[str]) -> str:
    if digits := escape[1] or escape[2] or escape[3] or escape[4]:
        return chr(int(digits, 8 if escape[2] else 16))
    return _CONTROLS.get(escape[5], escape[5]) if escape[5] else "'"
