"""The features generated so far, as records and as terms."""

from collections.abc import Iterable
from dataclasses import replace

from zenith.discovery.records import FeatureRecord
from zenith.logic.canonical import canonical_form
from zenith.logic.feature import Feature
from zenith.logic.printing import write
from zenith.theory.theory import Theory


class FormulaCache:
    """Each record's formula as a term, and its canonical form, so that no cycle parses it again."""

    def __init__(self, theory: Theory) -> None:
        self._theory = theory
        self._parsed: dict[tuple[str, ...], tuple[Feature, str]] = {}

    def feature(self, record: FeatureRecord) -> Feature:
        return self._lookup(record)[0]

    def form(self, record: FeatureRecord) -> str:
        return self._lookup(record)[1]

    def store(self, record: FeatureRecord, feature: Feature, form: str) -> None:
        self._parsed[record.formula, *record.variables] = feature, form

    def _lookup(self, record: FeatureRecord) -> tuple[Feature, str]:
        if (key := (record.formula, *record.variables)) not in self._parsed:
            feature = self._theory.feature(record.formula, record.variables)
            self._parsed[key] = feature, canonical_form(feature)
        return self._parsed[key]


class Population:
    """The features of earlier cycles, to which one cycle's generation adds its own."""

    def __init__(
        self, formulas: FormulaCache, earlier: Iterable[FeatureRecord], cycle: int
    ) -> None:
        self.cycle = cycle
        self.records = {record.name: record for record in earlier}
        self.forms = set(map(formulas.form, self.records.values()))
        """The canonical form of every feature, by which a repeated one is recognised."""
        self.feature = formulas.feature
        self._formulas, self._earlier = formulas, len(self.records)

    @property
    def new(self) -> list[FeatureRecord]:
        """The features that this cycle has added."""
        return list(self.records.values())[self._earlier :]

    def add(
        self,
        feature: Feature,
        form: str,
        cost: int,
        parent: str | None = None,
        transformation: str | None = None,
    ) -> FeatureRecord:
        name, listed = f"f{len(self.records) + 1}", [each.name for each in feature.variables]
        formula = write(feature.formula)
        record = FeatureRecord(name, formula, listed, cost, parent, transformation, self.cycle)
        self.records[name] = record
        self.forms.add(form)
        self._formulas.store(record, feature, form)
        return record

    def has_tried(self, transformation: str, parent: FeatureRecord) -> bool:
        return transformation in self.records[parent.name].applied

    def mark_tried(self, transformation: str, parent: FeatureRecord) -> None:
        record = self.records[parent.name]
        self.records[parent.name] = replace(record, applied=(*record.applied, transformation))
