"""Limits on size and work. The manual lists them in docs/limits.md."""

THEORY_BYTES = 16 * 2**20
THEORY_FILES = 200
"""The files that one theory loads. A file counts each time that it is included."""
RUN_BYTES = 256 * 2**20
RECORD_BYTES = 256 * 2**20
RECORD_GAMES = 4_000_000
"""Games in one file. A game can be written in three bytes, but takes a kilobyte once read."""
LINE_CHARACTERS = 2**16
FORMULA_CHARACTERS = 20_000
FEATURES_BYTES = 16 * 2**20
GIVEN_FEATURES = 1000
"""Features read from one file for `--features`."""

TERM_DEPTH = 400
"""Nesting of a term. Each element of a list or a conjunction is one level."""
TERM_SIZE = 100_000
"""Symbols in a term that a formula or a rule builds."""
INTEGER_BITS = 8000
"""Bits in an integer, since arithmetic counts as one inference however long it takes."""

GDL_DEPTH = TERM_DEPTH // 4
GDL_RULE_CASES = 4096
GDL_FILE_CASES = 20_000
GDL_INFERENCES = 2_000_000
"""For random play of a description, and for the first attempt at its relaxed reachability."""
GDL_DOMAIN_ROWS = 2_000_000
"""Facts read in finding the domains of a description's arguments, before those are widened."""

PYTHON_FRAMES = 10_000
"""Terms are walked recursively, and the deepest needs this many."""

INFERENCES = 50_000_000
"""Prolog inferences for one question about one state, or for loading a theory."""

SOLUTIONS = 1_000_000
"""Answers to one static goal."""
ANSWER_BYTES = 128 * 2**20
"""The memory that the answers to one static goal take in Prolog."""

FLUENTS = 100_000
LANES = 1024
"""Cells that are packed into one bitboard."""

COMPILE_WORK = 500_000
"""Rows that the compiler may build for one formula."""

COMPILE_EFFORT = 4_000_000
"""All the work for one formula and the predicates that it calls: see `relations.effort`."""

RULES_EFFORT = 800_000
"""All the work for a game's moves, successors and outcomes, after which Prolog plays them."""
SMALL_RULE_EFFORT = 20_000
"""The work that each formula of the rules may still take, once that is spent."""

CHILD_WORK = 2500
"""Rows for a feature that discovery makes. What needs more could never fit a budget."""

CHILD_EFFORT = 800_000
"""All the work for such a feature, with the predicates that it calls."""
INLINE_DEPTH = 200
"""Nested calls of predicates that must be compiled once for each caller."""

PREIMAGE_GOALS = 200
"""Goals met in unfolding one pre-image. Their number can double with each level of the rules."""
RELAXED_CASES = 100
"""Cases met in unfolding one effect for `permanent/1`. Every theory pays for them as it loads."""
GAME_PLIES = 10_000
"""A game that lasts this long is a draw."""
REPEATING_GAME_PLIES = 1000
"""The same for a game in which a state can come up twice."""
PERFT_DEPTH = 64
SEARCHED_STATES = 20_000_000
GAMES = 1_000_000
CYCLES = 1000
INSTANCES = 1_000_000
JOBS = 256

LEAGUE_BYTES = 16 * 2**20
LEAGUE_TUPLE_SQUARES = 12
LEAGUE_COPIES = 4096
"""Lists of squares in a League file, over all its tuples."""
GTP_ANSWER_BYTES = 2**16
GTP_SECONDS = 86_400
USUAL_GTP_SECONDS = 60
"""Seconds for one answer of a GTP engine, where `--timeout` is not given."""
SEARCH_DEPTH = 20
PLAYOUTS = 100_000

TREE_BYTES = 256 * 2**20
"""The trees of one Monte Carlo player. When they are full, play-outs go on from their leaves."""

SPECIFICATION_BYTES = 2**20
SPECIFICATION_DEPTH = 100
"""Nesting within a sentence, counted through the sentences that it uses."""
ENUMERATION_STEPS = 20_000_000
"""Steps of enumeration: stored values + tests / 8 + 6 * (calls + children of nodes)."""
GRAPH_NODES = 500_000

POSITIONS = 2_000_000
"""Labelled states in one file, and positions to mine."""
BASE_FEATURES = 4096
DATABASE_BITS = 2**31
"""Positions times base features."""
SOLVED_MOVES = 2_000_000
"""Moves in the exact search of one position, or of a whole game for its perfect player."""
SOLVED_BYTES = 64 * 2**20
"""The memory for states in the exact search of a whole game."""
POOL_BYTES = 128 * 2**20
"""The patterns that wait for selection."""
SET_SIZE = 20_000
SELECTED_PATTERNS = 10_000

CONTESTS = 100_000
CONTEST_PLIES = 1000
"""A longer contest of Hoyle's training is called a draw."""
LOOKAHEAD_STATES = 10_000
"""An Advisor's time limit: the replies that it may look at for one decision."""
POSTMORTEM_STATES = 5000
"""The states that Hoyle's search may look at after one contest."""
REMEMBERED = 20_000
"""Items in each kind of Hoyle's useful knowledge. The oldest give way."""
LINES = 4096
"""Winning or losing lines that Hoyle finds for one role. The shortest are kept."""
SPATIAL_ADVISORS = 100
