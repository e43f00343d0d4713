"""The folder that mining writes, whose format docs/mining.md describes."""

import base64
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from zenith.arrays import Bitboards
from zenith.methods.mining import PATTERNS_FILE
from zenith.methods.mining.findings import Findings
from zenith.methods.mining.settings import Settings
from zenith.methods.mining.stream import Flow
from zenith.runs.checksummed_json import load_checksummed, save_checksummed
from zenith.runs.kinds import MINING_FILE
from zenith.theory.source import Source

FORMAT = 1


@dataclass(frozen=True)
class Mining:
    theory: Source
    settings: Settings
    digest: str = ""
    """Identifies the positions, wherever their files lie."""
    flow: Flow | None = None
    """While it is under way."""
    findings: Findings | None = None


def save(folder: Path, mining: Mining) -> None:
    flow, found = mining.flow, mining.findings
    contents = {
        "settings": asdict(mining.settings),
        "digest": mining.digest,
        "flow": flow
        and flow._asdict() | {"pending": _text(flow.pending), "pool": _text(flow.pool)},
        "findings": found and asdict(found),
    }
    beside = {PATTERNS_FILE: "".join(f"{p.formula}\n" for p in found.patterns)} if found else {}
    save_checksummed(folder / MINING_FILE, FORMAT, mining.theory, contents, beside)


def load(folder: Path) -> Mining:
    return load_checksummed(folder / MINING_FILE, FORMAT, _decoded)


def _decoded(data: dict[str, Any]) -> Mining:
    flow, found = data["flow"], data["findings"]
    return Mining(
        Source(**data["theory"]),
        Settings(**data["settings"]),
        data["digest"],
        flow and Flow(**flow | {name: _rows(**flow[name]) for name in ("pending", "pool")}),
        found and Findings.from_data(found),
    )


def _text(rows: Bitboards) -> dict[str, Any]:
    return {
        "width": rows.shape[1],
        "words": base64.b64encode(rows.astype("<u8").tobytes()).decode(),
    }


def _rows(width: int, words: str) -> Bitboards:
    return np.frombuffer(base64.b64decode(words), "<u8").astype(np.uint64).reshape(-1, width)
