"""A run's features as a scikit-learn transformer."""
# ruff: noqa: N803 - scikit-learn calls its input X

import os
from pathlib import Path
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from zenith.api.pickling import reduced
from zenith.api.run import Run, load_run
from zenith.api.states import States


class FeatureTransformer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turns states into a matrix with a column for each of a run's active features.

    `run` is a `Run` or its folder. States are seen by `role`, or else by the role that is not to
    move. Fitting learns nothing: it reads the run, after which the folder is not needed.
    """

    def __init__(self, run: Run | str | os.PathLike[str], *, role: str | None = None) -> None:
        self.run = run
        self.role = role

    def fit(self, X: States | None = None, y: object = None) -> Self:
        self.run_ = self.run if isinstance(self.run, Run) else load_run(self.run)
        self.run_.values([], self.role)  # An unknown role or an unfinished run is refused now.
        return self

    def transform(self, X: States) -> NDArray[np.int64]:
        check_is_fitted(self)
        return self.run_.values(X, self.role)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        check_is_fitted(self)
        return np.array([feature.name for feature in self.run_.features], object)

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        if type(self) is not FeatureTransformer:  # Only its own name can restore a subclass.
            return super().__reduce_ex__(protocol)
        is_path = isinstance(self.run, Path)
        attributes = vars(self) | {"run": str(self.run) if is_path else self.run}
        return reduced("FeatureTransformer", attributes=attributes, is_path=is_path)

    @classmethod
    def _from_data(cls, attributes: dict[str, Any], is_path: bool) -> Self:
        transformer = cls(Path(attributes["run"]) if is_path else attributes["run"])
        transformer.__dict__.update(attributes, run=transformer.run)
        return transformer

    def __sklearn_tags__(self) -> Any:
        """The input is a sequence of strings, not a matrix of numbers. The output is integers."""
        tags = super().__sklearn_tags__()
        tags.input_tags.string = tags.input_tags.one_d_array = True
        tags.input_tags.two_d_array = False
        tags.transformer_tags.preserves_dtype = []
        return tags

    def _more_tags(self) -> dict[str, list[str]]:
        """The same tags, as scikit-learn asks for them before version 1.6."""
        return {"X_types": ["string"], "preserves_dtype": []}
