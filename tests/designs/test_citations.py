"""A protocol cites the source of its own design. The arXiv numbers are those in bfbin2arm's vignettes."""

import re

import pytest
from support import LUNG, SPECS, whole_report

SINGLE_ARM, SINGLE_ARM_TWO_STAGE = "2502.02914", "2511.23144"
TWO_ARM, TWO_ARM_TWO_STAGE = "2603.01715", "2606.02410"
PREDICTIVE = LUNG | {
    "design": "predictive",
    "looks": {"first": 10, "every": 1, "last": 36},
    "theta_t": 0.8,
    "theta_l": 0.1,
}


@pytest.mark.parametrize(
    ("name", "sources"),
    [
        ("lung-one-stage", [SINGLE_ARM]),
        ("lung-two-stage", [SINGLE_ARM_TWO_STAGE, SINGLE_ARM]),
        ("lung-sequential", [SINGLE_ARM_TWO_STAGE, SINGLE_ARM]),
        ("riociguat-one-stage", [TWO_ARM]),
        ("riociguat", [TWO_ARM_TWO_STAGE, TWO_ARM]),
    ],
)
def test_a_bayes_factor_design_cites_the_papers_on_its_own_arms_and_stages(name, sources):
    report = whole_report(SPECS / f"{name}.yaml")
    assert re.findall(r"arXiv:(\d+\.\d+)", report) == sources
    assert "R package version" not in report


def test_the_anchored_search_cites_the_package_that_it_comes_from():
    assert "bfbin2arm, R package version" in whole_report(SPECS / "riociguat-anchored.yaml")


@pytest.mark.parametrize(("nu", "authors"), [(0, ["Lee JJ"]), (1.3, ["Kelter R", "Lee JJ"])])
def test_a_predictive_design_cites_the_evidence_value_only_if_it_uses_one(nu, authors):
    assert re.findall(r"^- (Kelter R|Lee JJ),", whole_report(PREDICTIVE | {"nu": nu}), re.M) == authors
