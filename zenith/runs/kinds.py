"""The kinds of run, each known by the file that holds it."""

RUN_FILE = "run.json"
MINING_FILE = "mining.json"
PLAYER_FILE = "player.json"
THEORY_FILE = "theory.pl"
"""Every run folder has this copy of its theory, for users to read."""

KINDS = {
    RUN_FILE: "discovered features, from zenith run",
    MINING_FILE: "mined patterns, from zenith mine",
    PLAYER_FILE: "a player, from zenith train",
}
