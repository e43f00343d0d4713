"""What a user can see of Zenith's interface, and of the files that release 1 stored.

`expected/` holds what these functions gave under release 1. Never make it again.
"""

import dataclasses
import inspect
import json
import re
from pathlib import Path

import typer

import zenith
from zenith.cli.main import app

STORED = Path(__file__).with_name("stored")
RUNS = ["othello", "ttt", "gomoku-expert"]
PLAYERS = {"greene": "othello", "hoyle": "tic_tac_toe"}
JSON_COMMANDS = [
    ["show", STORED / "ttt"],
    ["show", STORED / "ttt", "f9"],
    ["show", STORED / "ttt", "--all"],
    ["show", STORED.parents[1] / "runs" / "stored" / "1-strong"],
    ["show", STORED.parents[1] / "runs" / "stored" / "1-tree"],
    ["show", STORED / "mined"],
    ["show", STORED / "greene"],
    ["show", STORED / "hoyle"],
    ["explain", STORED / "ttt"],
    ["match", "tic_tac_toe", "random", "random"],
    ["transform", "tic_tac_toe", "[C] owns(x, C)"],
    ["compile", "tic_tac_toe"],
    ["compile", "tic_tac_toe", "--formulas"],
]


def commands(group=None, path="zenith"):
    """Each command with its options, their choices, and the places of its arguments."""
    group = group or typer.main.get_command(app)
    yield path
    arguments = [each for each in group.params if each.param_type_name == "argument"]
    yield from (f"{path} ARGUMENT{place}" for place in range(len(arguments)))
    for option in (each for each in group.params if each not in arguments):
        synopsis, _ = option.get_help_record(typer.Context(group))
        choices = re.findall(r"(?<=[<\[|])[\w-]+", synopsis) if "|" in synopsis else []
        for flag in (*option.opts, *option.secondary_opts):
            yield f"{path} {flag}"
            yield from (f"{path} {flag} {value}" for value in choices)
    for name, command in getattr(group, "commands", {}).items():
        yield from commands(command, f"{path} {name}")


def json_keys(data, path=""):
    """Each key with those above it. Below `contributions`, the keys are features' names."""
    if isinstance(data, dict) and not path.endswith("contributions"):
        for key, value in data.items():
            yield f"{path}/{key}"
            yield from json_keys(value, f"{path}/{key}")
    elif isinstance(data, list):
        for item in data:
            yield from json_keys(item, path)


def printed_keys(output_of, command):
    return sorted(set(json_keys(json.loads(output_of(*command, "--json")))))


def python_names():
    """Each public name, attribute and parameter. A positional parameter comes with its place."""
    run = zenith.load_run(STORED / "ttt")
    values = {
        "Run": run,
        "Feature": run.features[0],
        "Theory": run.theory,
        "Run.settings": run.settings,
        "Run.cycles": run.cycles[0],
        "Run.explain": run.explain()[0],
    }
    for name in zenith.__all__:
        yield name
        if inspect.isfunction(value := getattr(zenith, name)) or name == "FeatureTransformer":
            yield from _parameters(name, value)
    for name in ("fit", "transform", "get_feature_names_out"):
        yield from _parameters(
            f"FeatureTransformer.{name}", getattr(zenith.FeatureTransformer, name)
        )
    for owner, value in values.items():
        fields = (
            [f.name for f in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        yield from (f"dataclasses.fields({owner}) {name}" for name in fields)
        for name in (name for name in dir(value) if not name.startswith("_")):
            yield f"{owner}.{name}"
            if owner in zenith.__all__ and inspect.isfunction(
                method := getattr(type(value), name, None)
            ):
                yield from _parameters(f"{owner}.{name}", method)


def _parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        is_positional = parameter.kind != parameter.KEYWORD_ONLY
        yield f"{name}({parameter.name}{f' at {place}' * is_positional})"


def run_numbers(name, states):
    run = zenith.load_run(STORED / name)
    return {
        "features": [[each.name, str(each), each.cost] for each in run.features],
        "values": run.values(states).tolist(),
        "scores": run.score(states).tolist(),
    }


def shown(output_of, name):
    return json.loads(output_of("show", STORED / name, "--json", "--limit", 12))


def played(output_of, name):
    """A trained player's results against a random one, which depend on each of its moves."""
    options = "--games", 20, "--json"
    return json.loads(output_of("match", PLAYERS[name], STORED / name, "random", *options))
