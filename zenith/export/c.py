"""A model as one C file."""

import re
from collections.abc import Iterator, Sequence

from zenith.engine.backend.c_printer import SCALAR_MACROS, sections
from zenith.engine.backend.program import Program
from zenith.engine.evaluator import Counted, Evaluator, native_counter
from zenith.engine.frontend.parts import Part
from zenith.engine.states.layout import Layout
from zenith.engine.states.perspective import Perspective
from zenith.errors import CompileError
from zenith.export import c_manual, c_parser, c_weights
from zenith.export.model import Column, ExportedModel
from zenith.export.text import commented, filled, flowed, origin
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.logic.terms import struct

_IDENTIFIER = re.compile(r"[a-z][a-z0-9_]*")


def c_source(model: ExportedModel) -> str:
    layout = Layout(model.theory)
    swap = Perspective(layout, model.role_swap).swap
    evaluator = Evaluator(layout)
    counting, turns = _counting(model, evaluator), _turns(model, evaluator)
    guard = evaluator.guard()
    parts = [
        filled(
            "interface.c",
            origin=commented(origin(model)),
            manual=c_manual.lines(layout),
            words=layout.words,
            columns=len(model.columns),
            roles=len(model.theory.roles),
            role_names=list(_role_names(model)),
        ),
        filled(
            "counting.c",
            macros=SCALAR_MACROS,
            counting=counting,
            turns=turns,
            guard=_body(guard) if guard else ["    out[0] = 0;"],
            swap=filled("swap.c", swap=_body(swap)) if swap else "",
            swaps=int(swap is not None),
        ),
        c_weights.source(model, layout),
        filled("evaluation.c", counting=counting),
        c_parser.source(layout),
        "#endif /* ZENITH_DECLARATIONS_ONLY */\n",
    ]
    return "\n".join(parts)


def _turns(model: ExportedModel, evaluator: Evaluator) -> list[str]:
    """The statements that tell whose turn it is. They are the only rule that the file needs."""
    turns = [Feature(struct("to_move", role)) for role in model.theory.roles]
    for turn in turns:
        _require_compiled(evaluator, f"{model.folder}: the test for the turn", turn)
    return _body(evaluator.program(turns))


def _role_names(model: ExportedModel) -> Iterator[str]:
    for number, role in enumerate(map(write, model.theory.roles)):
        if _IDENTIFIER.fullmatch(role):
            yield f"#define ZENITH_ROLE_{role.upper()} {number}"


def _counting(model: ExportedModel, evaluator: Evaluator) -> list[str]:
    """The statements that give each column, and last any measure of progress."""
    features = {column.name: column.feature for column in model.columns}
    counted: list[Counted] = [column.counted for column in model.columns]
    comments = [_described(number, column) for number, column in enumerate(model.columns)]
    if model.progress:
        features["the measure of progress"] = model.progress
        counted.append(model.progress)
        comments.append([f"Progress: {model.progress}"])
    for name, feature in features.items():
        _require_compiled(evaluator, f"{model.folder}: {name}", feature)
    return _body(evaluator.program(counted), comments)


def _require_compiled(evaluator: Evaluator, name: str, feature: Feature) -> None:
    try:
        if not evaluator.compile(feature):
            native_counter(evaluator.layout, feature)  # Raises an error that says why.
    except CompileError as error:
        raise CompileError(
            f"{name}, `{write(feature.formula)}`, runs only in Prolog: {error}; try --to prolog"
        ) from None


def _described(number: int, column: Column) -> list[str]:
    lines = [f"Column {number}, {column.name}: {column.feature}"]
    if isinstance(part := column.counted, Part):
        cells = map(c_manual.cell_name, part.region)
        lines += flowed([f"where {c_manual.cell_name(part.cell)} is one of", *cells])
    return lines


def _body(program: Program, comments: Sequence[list[str]] = ()) -> list[str]:
    """Statements that read `in` and fill `out`, with any comments above their outputs' code."""
    lines: list[str] = []
    stored = 0
    for position, section in enumerate(sections(program)):
        if comments:
            lines += ["", "/* " + "\n     * ".join(map(commented, comments[position])) + " */"]
        lines += section.statements
        lines += [f"out[{stored + i}] = {result};" for i, result in enumerate(section.results)]
        stored += len(section.results)
    return [f"    {line}" if line else "" for line in lines]
