"""`FeatureTransformer` under scikit-learn's own checks, and as release 1 pickled it."""

import numpy as np
import pytest
import sklearn.utils
from sklearn.utils import estimator_checks

import zenith as api
from tests.support import STORED

RUN = str(STORED / "1-default")
STATES = ["X---O---- X", "XX-OO-X-- O", "--------- X", "----X---- O", "XOXOXO--- X"]

CHECKS_WITHOUT_DATA = [
    "check_no_attributes_set_in_init",
    "check_get_params_invariance",
    "check_set_params",
    "check_transformers_unfitted",
    "check_get_feature_names_out_error",
]
CHECKS_SINCE_1_6 = [
    "check_parameters_default_constructible",  # Before 1.6 it allows no required argument.
    "check_estimator_cloneable",
    "check_estimator_repr",
    "check_estimator_tags_renamed",
    "check_valid_tag_types",
    "check_mixin_order",
    "check_do_not_raise_errors_in_init_or_set_params",
]
CHECKS_WITH_DATA = [
    "check_fit_score_takes_y",
    "check_estimators_fit_returns_self",
    "check_estimators_overwrite_params",
    "check_dont_overwrite_parameters",
    "check_dict_unchanged",
    "check_fit_idempotent",
    "check_fit_check_is_fitted",
    "check_pipeline_consistency",
    "check_estimators_pickle",
    "check_methods_sample_order_invariance",
    "check_methods_subset_invariance",
    "check_set_output_transform",
]
HAS_TAG_CLASSES = hasattr(sklearn.utils, "get_tags")


class FedWithNumbers(api.FeatureTransformer):
    """The checks make up rows of numbers, so here each row stands for a state."""

    def transform(self, X):  # noqa: N803
        numbers = (1000 * np.nan_to_num(np.asarray(X, float)).sum(axis=1)).astype(int)
        return super().transform([STATES[number % len(STATES)] for number in numbers])

    def __sklearn_tags__(self):
        tags = super().__sklearn_tags__()
        tags.input_tags = sklearn.utils.InputTags()
        return tags


@pytest.mark.parametrize("check", CHECKS_WITHOUT_DATA + CHECKS_SINCE_1_6 * HAS_TAG_CLASSES)
def test_it_follows_the_conventions_for_estimators(check):
    getattr(estimator_checks, check)("FeatureTransformer", api.FeatureTransformer(RUN))


@pytest.mark.parametrize("check", CHECKS_WITH_DATA)
def test_it_fits_and_transforms_as_an_estimator_should(check):
    getattr(estimator_checks, check)("FeatureTransformer", FedWithNumbers(RUN))


def test_its_tags_say_that_it_takes_strings_and_preserves_no_dtype():
    transformer = api.FeatureTransformer(RUN).fit()
    assert transformer.transform(np.array(STATES)).dtype == np.int64
    with pytest.raises(api.InputError, match="state 0 is not one line of text"):
        transformer.transform(np.zeros((2, 3)))
    if HAS_TAG_CLASSES:
        tags = sklearn.utils.get_tags(transformer)
        given = tags.input_tags
        assert (given.string, given.one_d_array, given.two_d_array) == (True, True, False)
        assert (tags.requires_fit, tags.transformer_tags.preserves_dtype) == (True, [])
    else:
        tags = transformer._get_tags()
        assert (tags["X_types"], tags["preserves_dtype"]) == (["string"], [])
