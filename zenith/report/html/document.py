"""Putting the page together. The run is only data in it, which scripts show as text."""

import base64
import hashlib
import html
import json
from contextlib import suppress
from pathlib import Path
from string import Template

from zenith.analysis.inspector import Inspector
from zenith.files import write_output
from zenith.report.html.data import report_data
from zenith.runs.trained import TrainedModel

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = ("dom", "board", "charts", "details", "tree", "table", "game", "main")
_MARK = b'<meta name="generator" content="Zenith">'


def write_report(trained: TrainedModel, path: Path, *, force: bool) -> None:
    """An earlier report is replaced without asking, since it can be made again."""
    write_output(path, lambda: _document(trained), force=force or _is_report(path))


def _document(trained: TrainedModel) -> str:
    data = report_data(Inspector(trained))
    style, script = _asset("report.css"), "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    return Template(_asset("report.html")).substitute(
        title=html.escape(data["name"]),
        style=style,
        script=script,
        style_hash=_hash(style),
        script_hash=_hash(script),
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text("utf-8")


def _hash(text: str) -> str:
    """The page's security policy lets nothing run or load but what has such a hash."""
    return f"sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}"


def _is_report(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return _MARK in stream.read(512)
    return False
