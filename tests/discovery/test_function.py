from tests.support import theory_with
from zenith.discovery.function import EvaluationFunction, map_of
from zenith.discovery.records import FeatureRecord
from zenith.engine.evaluator import Evaluator
from zenith.engine.states.layout import Layout


def test_a_map_reads_back_with_a_cell_that_no_fluent_names():
    theory = theory_with(
        "board([[red, green, blue], [white, amber, wall]]).\nspot(X) :- lamp(X) ; X = wall.",
        base="lamps",
    )
    entry = FeatureRecord("f1", "spot(X), \\+ lit(X)", ["X"], 1, None, None, 1)
    regions = [[(cell,) for cell in row] for row in theory.board()]
    parts = Evaluator(Layout(theory)).parts(theory.feature(entry.formula, entry.variables), regions)
    assert ("wall",) in parts[-1].region
    assert EvaluationFunction((entry,), {"f1": map_of(parts)}).counted(theory) == parts
