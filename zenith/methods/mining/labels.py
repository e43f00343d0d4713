"""The label of a state: a word such as `win`, or a number as programs and spreadsheets write it."""

import re

WORDS = {
    **dict.fromkeys(("win", "won", "true", "yes"), 1),
    **dict.fromkeys(("draw", "drawn", "tie"), 0),
    **dict.fromkeys(("loss", "lose", "lost", "false", "no"), -1),
}
"""Each word's result for the first role."""

_EXPONENT = r"(?:e[+-]?\d++)?"
_UNGROUPED = re.compile(rf"[+-]?(?:(?:\d++[.,]?+\d*+|\.\d++){_EXPONENT}|inf(?:inity)?)")
_GROUPED = re.compile(
    r"""
    (?P<whole> [+-]? [1-9]\d{0,2}+ (?P<mark>[.,'\xa0\u202f]) \d{3} (?:(?P=mark)\d{3})*+ )
    (?: (?!(?P=mark)) [.,] (?P<fraction>\d++) )?
    """,
    re.VERBOSE,
)


def normalised(text: str) -> str:
    return text.lower().replace("\N{MINUS SIGN}", "-")


def is_label(text: str) -> bool:
    return text in WORDS or number_in(text) is not None


def number_in(text: str) -> float | None:
    """The value of a number with a decimal point or comma, an exponent, or groups of thousands.

    The one mark in `1,250` or `1.250` is read as decimal. It may have meant thousands, but the sign
    is the same either way, and the sign decides the result.
    """
    if _UNGROUPED.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped['whole'].replace(grouped['mark'], '')}.{grouped['fraction'] or 0}")
    return None
