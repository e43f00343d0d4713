"""A summary of Hoyle for `zenith show` and for progress lines: as data, and as text."""

import textwrap
from collections.abc import Iterator

from zenith.methods.hoyle.board import HoyleBoard
from zenith.methods.hoyle.contest import Tally
from zenith.methods.hoyle.forr import SecondTier, Voter
from zenith.methods.hoyle.knowledge import Knowledge
from zenith.methods.hoyle.patterns import BLANK, DONT_CARE, MOVER, NON_MOVER, PIECES
from zenith.methods.hoyle.tier_2 import SpatialAdvisor
from zenith.methods.training.learner import Data
from zenith.report.text import drawing
from zenith.report.text.typesetting import aligned, room


def advisors_summary(tier: SecondTier, board: HoyleBoard, top: int | None) -> Data:
    """The Advisors as data, heaviest first. `top` bounds only the learned spatial Advisors."""
    general = sorted(tier.general.items(), key=lambda member: -member[1].discounted)
    spatial = sorted(tier.spatial.items(), key=lambda member: -member[1].discounted)
    return {
        "advisors": {name: voter.discounted for name, voter in general},
        "spatial_share": tier.spatial_share,
        "learned": len(spatial),
        "spatial_advisors": [_spatial(advisor, voter, board) for advisor, voter in spatial[:top]],
    }


def _spatial(advisor: SpatialAdvisor, voter: Voter, board: HoyleBoard) -> Data:
    concept = advisor.concept
    return {
        "mover": dict(zip(PIECES, board.roles, strict=True)).get(concept.mover),
        "cells": concept.renamed("".join(PIECES), "".join(board.symbols)).cells,
        "outcome": advisor.outcome.name.lower(),
        "weight": voter.discounted,
        "since": voter.since,
    }


USUAL_TOP = 5


def progress_line(played: int, lately: Tally, knowledge: Knowledge, tier: SecondTier) -> str:
    won, drawn, lost = lately
    return (
        f"contest {played:>4,}: {won:>2} won, {drawn:>2} drawn, {lost:>2} lost;"
        f" significant states {len(knowledge.significant):,},"
        f" cached patterns {len(knowledge.patterns.cache):,},"
        f" spatial Advisors {len(tier.spatial)}"
    )


def description(summary: Data, board: HoyleBoard) -> Iterator[str]:
    sizes = (f"{kind.replace('_', ' ')} {size:,}" for kind, size in summary["knowledge"].items())
    yield from _paragraph(_training(summary))
    yield from _paragraph(f"Useful knowledge: {', '.join(sizes)}.")
    weights = ([f"{weight:.2f}", name] for name, weight in summary["advisors"].items())
    yield from aligned([["weight", "Advisor"], *weights])
    if least := summary["settings"]["min_weight"]:
        yield from ("", f"Voting in play: the {summary['voters']} of weight {least:g} or more.")
    if summary["spatial_advisors"]:
        yield from ("", *_paragraph(_key(summary, board))[:-1])
    for advisor in summary["spatial_advisors"]:
        yield from ("", _heading(advisor), *drawing.drawn(board.rows, advisor["cells"], []))


def _training(summary: Data) -> str:
    experts, last = ", ".join(summary["settings"]["expert"]), summary["last_loss"]
    return (
        f"Hoyle, after contest {summary['contests']:,} against {experts}: {summary['won']:,} won,"
        f" {summary['drawn']:,} drawn, {summary['lost']:,} lost."
    ) + (f" Its last loss was contest {last:,}." if last else "")


def _key(summary: Data, board: HoyleBoard) -> str:
    pieces = map("{} is {}".format, board.symbols, board.roles)
    return (
        f"Learned spatial Advisors, the heaviest {len(summary['spatial_advisors'])} of"
        f" {summary['learned']}. With Patsy they have {summary['spatial_share']:.0%} of all weight."
        f" Each shows the board after a move, in any of its symmetries: {', '.join(pieces)},"
        f" {MOVER} is the mover, {NON_MOVER} the other, {BLANK} is empty and {DONT_CARE} anything."
    )


def _heading(advisor: Data) -> str:
    verb = "opposes" if advisor["outcome"] == "loss" else "supports"
    return (
        f"weight {advisor['weight']:.2f}, since contest {advisor['since']:,}:"
        f" {verb} this, as a {advisor['outcome']} for {advisor['mover'] or 'the mover'}"
    )


def _paragraph(prose: str) -> list[str]:
    return [*textwrap.wrap(prose, room()), ""]
