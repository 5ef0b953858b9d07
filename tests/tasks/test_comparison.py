"""Designs side by side."""

import pytest
from support import RIOCIGUAT, SIMON, SPECS, files_in


def test_compare_sets_designs_side_by_side(cli):
    """Table 2 of Kelter and Schnurr (2024) has 28.26 for Simon's minimax design."""
    minimax = SIMON | {"search": {"objective": "n_max"}}
    done = cli("compare", minimax, SPECS / "lung-pp.yaml", SPECS / "lung-bop2.yaml", "--json", "--out", "out")
    assert (done.code, done.err, done.json["same_question"]) == (0, "", True)
    assert [row["design"] for row in done.json["designs"]] == ["simon", "predictive", "bop2"]
    assert done.json["designs"][0]["freq_en_h0"] == pytest.approx(28.26, abs=0.005)
    assert files_in("out") == [".bfdesign.json", "compare.csv", "compare.json", "compare.png"]


def test_compare_says_when_the_questions_differ(cli):
    done = cli("compare", SPECS / "lung-simon.yaml", SPECS / "tongue-simon.yaml", RIOCIGUAT)
    assert "do not ask the same question: they differ in their number of arms, hypotheses" in done.err
