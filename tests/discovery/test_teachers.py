import numpy as np
import pytest

from zenith.discovery.train import teachers
from zenith.discovery.train.effort import Effort
from zenith.engine.states.perspective import Perspective
from zenith.errors import InputError
from zenith.othello.players import orfeo
from zenith.play.games import random_games
from zenith.play.players import random_player


def late_states(instances):
    """Positions late enough that two different games will not share them."""
    late = np.bitwise_count(instances.states).sum(axis=1) > 16
    return {state.tobytes() for state in instances.states[late]}


def all_teachers(othello):
    perspective = Perspective(othello.layout, othello.theory.role_swap())
    transcripts = random_games(othello, 20, np.random.default_rng(0)).transcripts()
    return {
        "self-play": teachers.self_play(othello, perspective, Effort(12)),
        "expert": teachers.expert_opponent(othello, perspective, orfeo(othello), 3000),
        "records": teachers.recorded_games(
            othello, perspective, transcripts.repeat(3, axis=0), 600
        ),
    }


def taught(teacher, cycles):
    """Each cycle's training data."""
    games = ()
    for cycle in range(cycles):
        data = teacher(random_player, games, np.random.default_rng(cycle))
        games = data.games
        yield data


@pytest.mark.parametrize("name", ["self-play", "expert", "records"])
def test_held_out_games_are_never_trained_on(othello, name):
    cycles = list(taught(all_teachers(othello)[name], 3))
    refits = [batch(random_player) for data in cycles for batch in data.refit_batches]
    seen = set().union(*map(late_states, [*(data.training for data in cycles), *refits]))
    unseen = set().union(*(late_states(data.held_out) for data in cycles))
    assert seen
    assert unseen
    assert not seen & unseen


def test_the_instance_base_grows_by_a_game_a_cycle_up_to_its_limit(othello):
    sizes = [len(data.training) for data in taught(all_teachers(othello)["expert"], 16)]
    assert sizes == sorted(sizes)
    assert 100 < sizes[0] < 400
    assert sizes[-1] == 3000


def test_one_game_cannot_be_split(othello):
    one = random_games(othello, 1, np.random.default_rng(0)).transcripts().repeat(2, axis=0)
    with pytest.raises(InputError, match="at least two"):
        teachers.recorded_games(
            othello, Perspective(othello.layout, othello.theory.role_swap()), one, 10
        )
