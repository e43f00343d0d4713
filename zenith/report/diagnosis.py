"""What `zenith doctor` reports: each dependency, probed in a process of its own."""

import subprocess
import sys
from typing import NamedTuple

_REINSTALL = "run `make setup` in the checkout"
_RELINK = (
    "install SWI-Prolog 9.2.9 or later, then rebuild janus against it: `make setup` in the"
    " checkout, or `SWIPL=/path/to/swipl pip install --force-reinstall --no-cache-dir janus-swi`"
)
# Each part, the code that describes it, and the remedy if that fails.
_PROBES = [
    ("Python", "import sys; print(sys.version.split()[0], 'at', sys.executable)", _REINSTALL),
    ("janus", "from importlib.metadata import version; print(version('janus-swi'))", _RELINK),
    ("SWI-Prolog", "from zenith.theory.runtime import describe; print(describe())", _RELINK),
    (
        "C evaluator",
        "from zenith.engine.backend.program import describe; print(describe())",
        f"unset ZENITH_SIMD if it is set; otherwise {_REINSTALL}",
    ),
    (
        "Kernels",
        "from zenith.engine.backend.kernels import describe; print(describe())",
        f"unset ZENITH_JIT if it is set; otherwise {_REINSTALL}",
    ),
]


class ProbeResult(NamedTuple):
    part: str
    description: str
    remedy: str = ""

    def __str__(self) -> str:
        mend = f"\n{'':13}To mend it, {self.remedy}." if self.remedy else ""
        return f"{self.part:13}{self.description}{mend}"


def diagnose() -> list[ProbeResult]:
    return [_probe(*probe) for probe in _PROBES]


def _probe(part: str, code: str, remedy: str) -> ProbeResult:
    # A mismatched SWI-Prolog aborts whatever process loads it, so each probe has its own.
    command = [sys.executable, "-P", "-c", code]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if result.returncode == 0:
        return ProbeResult(part, result.stdout.strip())
    *_, cause = result.stderr.strip().splitlines() or [f"status {result.returncode}"]
    return ProbeResult(part, f"does not work: {cause}", remedy)
