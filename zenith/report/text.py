"""A run as plain text. Formulas are never wrapped, so that they can be copied."""

from collections.abc import Iterator, Sequence

from zenith.discovery.state import Cycle, Entry, State
from zenith.report.summary import derivation, weights
from zenith.runs.folder import Run


def cycle_line(cycle: Cycle) -> str:
    games = cycle.wins + cycle.draws + cycle.losses
    return (
        f"cycle {cycle.cycle:>2}  features {cycle.generated:>4}  active {cycle.active:>2}"
        f"  cost {cycle.cost:>4}  accuracy {cycle.accuracy:.1%}"
        f"  held-out {cycle.held_out_accuracy:.1%}  won {cycle.wins}/{games} v. {cycle.opponent}"
    )


def feature_table(run: Run) -> Iterator[str]:
    """The active features, the most important first."""
    state = run.state
    if not state.active:
        yield "No feature is active." if state.cycles else "No cycle has finished."
        return
    rows = [[e.name, _weights(state, e), str(e.cost), _counted(e)] for e in state.active_features()]
    yield from _aligned([["name", "weight", "cost", "[counts] formula"], *rows])
    yield ""
    yield (
        f"{len(state.active)} of {len(state.features)} features, for {state.cycles[-1].cost} of"
        f" {run.settings.budget} {run.settings.cost_unit}."
    )


def overview(run: Run) -> Iterator[str]:
    settings = run.settings
    yield f"{run.theory.label}, preset {settings.preset}, seed {settings.seed}"
    yield ""
    yield from map(cycle_line, run.state.cycles)
    yield ""
    yield from feature_table(run)


def feature_page(run: Run, name: str) -> Iterator[str]:
    """One feature, and how it was derived from the goal."""
    steps = derivation(run.state, name)
    entry = steps[-1]
    standing = "active" if name in run.state.active else "inactive"
    yield f"{name}: {standing}, generated in cycle {entry.cycle}"
    yield f"formula    {entry.formula}"
    yield f"variables  {','.join(entry.variables) or '(none: its value is 0 or 1)'}"
    yield f"cost       {entry.cost} {run.settings.cost_unit}"
    if weights(run.state, name):
        yield f"weight     {_weights(run.state, entry)}"
    yield ""
    yield from _aligned([[e.transformation or "goal", e.name, _counted(e)] for e in steps])


def _counted(entry: Entry) -> str:
    return f"[{','.join(entry.variables)}] {entry.formula}"


def _weights(state: State, entry: Entry) -> str:
    return " ".join(f"{weight:+.4f}" for weight in weights(state, entry.name) or ()) or "-"


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Columns set to the right, but for the last."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *cells, last in rows:
        yield "  ".join([*map(str.rjust, cells, widths), last])
