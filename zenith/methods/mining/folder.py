"""The folder that mining writes, whose format docs/mining.md describes."""

import base64
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import msgspec
import numpy as np

from zenith.arrays import Bitboards
from zenith.methods.mining import PATTERNS_FILE
from zenith.methods.mining.cmim import Frontier
from zenith.methods.mining.findings import Findings
from zenith.methods.mining.settings import MiningSettings
from zenith.runs.checksummed_json import FileSchema, load_checksummed, save_checksummed
from zenith.runs.kinds import MINING_FILE
from zenith.runs.schemas import Count, converted, require
from zenith.theory.source import Source

FORMAT = 1


@dataclass(frozen=True)
class Mining:
    theory: Source
    settings: MiningSettings
    digest: str = ""
    """A hash of the positions, wherever their files lie."""
    flow: Frontier | None = None
    """The progress of an unfinished run."""
    findings: Findings | None = None


class _Rows(msgspec.Struct):
    width: Annotated[int, msgspec.Meta(ge=1, le=2**31)]
    words: bytes

    def array(self, key: str) -> Bitboards:
        require(len(self.words) % (8 * self.width) == 0, f"{key}.words", "should hold whole rows")
        return np.frombuffer(self.words, "<u8").astype(np.uint64).reshape(-1, self.width)


class _Flow(msgspec.Struct):
    pending: _Rows
    pool: _Rows
    closed: Count
    passed: Count
    rounds: Count

    def decoded(self) -> Frontier:
        width = 2 * self.pool.width + 1
        require(self.pending.width == width, "flow.pending.width", f"should be {width}")
        arrays = self.pending.array("flow.pending"), self.pool.array("flow.pool")
        return Frontier(*arrays, self.closed, self.passed, self.rounds)


class _Schema(FileSchema):
    settings: dict[str, Any]
    digest: str
    flow: _Flow | None
    findings: Findings | None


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
    stored = converted(data, _Schema)
    settings = converted(stored.settings, MiningSettings, "settings")
    flow = stored.flow.decoded() if stored.flow else None
    return Mining(Source(**stored.theory), settings, stored.digest, flow, stored.findings)


def _text(rows: Bitboards) -> dict[str, Any]:
    return {
        "width": rows.shape[1],
        "words": base64.b64encode(rows.astype("<u8").tobytes()).decode(),
    }
