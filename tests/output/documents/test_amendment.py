"""An amendment in words. Its figures are among the reference cases."""

import html
import random
import re
import zipfile
from io import BytesIO

from support import SIMON_43, example, solve

import bfdesign

KEPT = SIMON_43 | {"looks": [13, 35], "r1": 3, "targets": {"type1": 0.05}}


def amended(old, new, reason=None):
    return bfdesign.report(solve(new), amends=solve(old), reason=reason, plots=False)


def text_of(report):
    return report.files["amendment.md"].decode()


def test_it_lists_only_what_changed_and_says_when_the_error_rates_hold():
    report = amended(SIMON_43, KEPT)
    assert "| Analyses | After 13 and 43 patients | After 13 and 35 patients |" in text_of(report)
    assert "Null hypothesis" not in text_of(report)
    assert "did not depend on the outcomes observed so far" in text_of(report)
    assert {"key": "targets.power", "before": 0.8, "after": None} in report.amendment["changes"]


def test_it_says_whether_an_interim_is_kept():
    assert "after 13 patients is kept with its boundary" in text_of(amended(SIMON_43, KEPT))
    assert "has another boundary" in text_of(amended(SIMON_43, KEPT | {"r1": 2}))
    assert "is dropped" in text_of(amended(SIMON_43, KEPT | {"looks": [15, 35]}))


def test_the_old_rule_is_judged_under_the_new_assumptions():
    """At 25%, the rule 3/13, 12/43 succeeds with probability 0.18605 by a direct sum."""
    text = text_of(amended(SIMON_43, KEPT | {"hypotheses": {"p0": 0.25, "p1": 0.45}}))
    assert "would have a one-sided type-I error of 18.6% (above its target of 5%)" in text


def test_the_old_rule_of_another_kind_of_trial_does_not_apply():
    report = amended(SIMON_43, example("chi-square"))
    assert report.amendment["old_rule"] is None
    assert "cannot be judged" in text_of(report)


def test_the_reason_stays_text():
    reason = "<b>Slow</b> *accrual*, see Table 2 & {{ 7*7 }}"
    files = amended(SIMON_43, KEPT, reason).files
    assert html.escape(reason) in files["amendment.html"].decode()
    assert r"&lt;b>Slow&lt;/b> \*accrual\*" in files["amendment.md"].decode()
    assert b"REF " not in zipfile.ZipFile(BytesIO(files["amendment.docx"])).read("word/document.xml")


def test_a_reason_needs_an_earlier_design(cli):
    done = cli("report", SIMON_43, "--reason", "Slow accrual")
    assert (done.code, "--amends" in done.err) == (2, True)


def drawn_rule(draw):
    looks = [*sorted(draw.sample(range(3, 9), draw.randint(1, 2))), 10]
    spec = {"design": "counts", "hypotheses": {"p0": draw.choice([0.2, 0.3]), "p1": 0.6}, "looks": looks}
    toxicity = {"acceptable": 0.2, "unacceptable": 0.5, "boundary": [draw.choice([2, 3]) for _ in looks]}
    return spec | {"futility": [*(draw.randint(0, 1) for _ in looks[1:]), 4], "toxicity": toxicity}


def test_it_says_kept_and_unchanged_only_of_what_the_two_specs_have_in_common():
    """The expected answers are read off the specs, which give their rules in counts."""
    draw, seen = random.Random(5), set()
    for _ in range(25):
        old, new = drawn_rule(draw), drawn_rule(draw)
        new = new | {"looks": old["looks"]} if len(new["looks"]) == len(old["looks"]) else new
        before, after = (
            set(zip(each["looks"][:-1], each["futility"], each["toxicity"]["boundary"], strict=False))
            for each in (old, new)
        )
        text = text_of(amended(old, new))
        said = re.search(r"interim analys[ie]s after ([\d and]+) patients (is|are) kept", text)
        kept = sorted(size for size, *_ in before & after)
        assert (list(map(int, re.findall(r"\d+", said[1]))) if said else []) == kept
        assert ("rates are unchanged" in text) == (old["hypotheses"] == new["hypotheses"])
        assert ("apply only if" in text) == (before != after)
        seen.add((bool(kept), before == after))
    assert len(seen) == 3
