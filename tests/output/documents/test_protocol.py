"""The protocol text is true of its design. Expected figures are from oracle.py or SciPy."""

import csv
import re
from pathlib import Path

import docx
import pytest
from scipy import stats
from support import RIOCIGUAT, SIMON, SIMON_43, example, files_in, protocol, solve, whole_report

SEQUENTIAL = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4},
    "looks": [15, 30, 45],
    "stop_for_efficacy": True,
}


NAME = "=1+1 [red]x[/red] $\\oops{$ <script>alert(1)</script> *a* | ../../up {{ 7*7 }} :smile: 試験"


def test_only_a_design_that_decides_by_its_prior_is_said_to_borrow():
    informed = {"priors": {"analysis": {"control": [12, 28]}}, "looks": [60]}
    assert "borrows" not in protocol(example("chi-square") | informed)
    assert "borrows" in protocol(example("two-arm-predictive") | informed | {"looks": [30, 60]})


def test_a_stop_that_is_switched_off_is_not_in_the_protocol(cli):
    spec = SEQUENTIAL | {"k": [None, "1/30", "1/10"], "k_f": "none"}
    text = cli("report", spec, "--no-plots").text
    assert "No number of responders stops the trial there." in text
    assert "The criterion for a stop for efficacy is BF01 ≤ 1/30 after 30 patients." in text
    assert "futility" not in text
    assert solve(spec).parameters == {"k": [None, 1 / 30, 0.1], "k_f": None, "k_ce": 3}
    assert cli("simulate", spec, "--trials", "5000").code == 0


def test_early_stops_are_parted_by_their_reason(cli):
    """At one interim each is a binomial tail."""
    spec = SEQUENTIAL | {"looks": [15, 45], "k": "1/3", "k_f": 3}
    first = solve(spec).looks[0]
    futile, success = (
        stats.binom.cdf(first.futility[0][1], 15, 0.2),
        stats.binom.sf(first.efficacy[0][0] - 1, 15, 0.2),
    )
    sentence = (
        f"futility with a probability of {futile:.1%} and for efficacy with a probability of {success:.1%}"
    )
    assert sentence in cli("report", spec, "--no-plots").text
    for command in ("calibrate", "compare", "simulate"):
        assert "Early stop" not in cli(command, spec).text


def test_the_protocol_says_that_controls_are_borrowed_only_where_they_are(cli):
    """Beta(11, 32) is worth 11 + 32 patients."""
    flat = example("borrowed-controls") | {"priors": {}}
    borrowed = flat | {"priors": {"analysis": {"h1": {"control": [11, 32]}}}}
    assert "is worth 43 patients" in protocol(borrowed)
    assert "borrows external information" in protocol(borrowed)
    assert "borrows" not in protocol(flat)


def test_the_name_stays_text_in_every_output(cli):
    spec = SIMON | {"name": NAME}
    assert NAME in cli("calibrate", spec, "--no-plots").text
    cli("report", spec | {"name": NAME[:-3]}, "--out", "plots")
    cli("report", spec, "--no-plots", "--out", "out")
    cli("compare", spec, "--no-plots", "--out", "out")
    assert docx.Document("out/report.docx").paragraphs[0].text == f"{NAME}: sample size"
    page, title = (
        Path("plots/report.html").read_text("utf-8"),
        Path("out/report.md").read_text("utf-8").splitlines()[0],
    )
    assert (
        "<script>" in page,
        "&lt;script&gt;" in page,
        page.count('src="data:image/png'),
        page.count("src="),
    ) == (False, True, 4, 4)
    assert all(part in title for part in (r"\[red\]", r"\$", "&lt;script", r"\*a\* \|"))
    assert (
        next(csv.DictReader(Path("out/compare.csv").read_text("utf-8-sig").splitlines()))["name"]
        == f"'{NAME}"
    )
    assert Path("plots/report-search.png").exists()
    assert {Path(name).parts[0] for name in files_in()} == {"bfdesign-out", "out", "plots", "trial.yaml"}


def test_dropout_is_rounded_up_in_each_arm(cli):
    """27 / 0.9 is 30 exactly, and 27 / 0.85 is 31.8."""
    found = [
        cli("report", RIOCIGUAT, "--dropout", share, "--no-plots", "--json").json["enrol"]
        for share in ("10%", "0,15")
    ]
    assert [(each["control"], each["total"]) for each in found] == [(30, 60), (32, 64)]


@pytest.mark.parametrize(
    ("spec", "sentence"),
    [
        (example("fewer-events"), "for evidence for H0 at the end, is P(H1 | data) ≤ 0.4"),
        (example("non-inferiority"), "by 15 percentage points or more, the non-inferiority margin"),
        (example("non-inferiority"), "is declared non-inferior to control if P(H1 | data) ≥ 0.975."),
        (example("ict107-two-stage"), "randomised to the treatment or to control in the ratio 2:1."),
        # The optimal design for 0.2 against 0.4, as clinfun 1.1.5 gives it.
        (SIMON, "The first stage enrols 17 patients. If 3 or fewer respond, the trial stops for futility."),
        (SIMON, "analyses 26.0 patients on average"),
        (
            example("riociguat-sequential"),
            "if BF01 ≤ 1/100 after 20 patients, or BF01 ≤ 1/30 after 38 patients",
        ),
        (SIMON | {"looks": [17, 40], "r1": 3, "r": 10}, "(above its target of 10%)"),
    ],
)
def test_the_protocol_speaks_in_the_terms_of_the_design(cli, spec, sentence):
    assert sentence in " ".join(cli("report", spec, "--no-plots", "--json").json["paragraphs"])


def test_the_protocol_names_the_endpoint_and_the_arms_and_reads_well_without_them():
    given = {"endpoint": "objective response", "treatment": "drug X", "control": "docetaxel", "id": "ONC-21"}
    named = whole_report(example("chi-square") | {"protocol": given})
    assert "The primary endpoint is objective response." in named
    assert "randomised to drug X or to docetaxel" in named
    assert "Protocol ONC-21" in named
    assert "randomised to the treatment or to control" in protocol(example("chi-square"))


def test_a_design_without_a_prior_has_no_word_of_one_and_one_stage_no_futility():
    assert not re.search("(?i)prior|bayes", whole_report(SIMON).split("### Specification")[0])
    for name in ("lung-single-stage", "chi-square", "lung-one-stage"):
        assert "futility" not in whole_report(example(name)).split("### Specification")[0].lower()


def test_a_figure_is_never_rounded_across_its_target():
    """With 13 and 46 patients, the cut-offs 3 and 13 give a power of 0.79987 by a direct sum."""
    power = sum(stats.binom.pmf(y, 13, 0.4) * stats.binom.sf(13 - y, 33, 0.4) for y in range(4, 14))
    assert 0.7995 < power < 0.8
    spec = SIMON_43 | {"looks": [13, 46], "r1": 3, "r": 13}
    assert f"a power of {power:.2%} (below its target of 80%)" in protocol(spec)


def test_the_protocol_gives_the_limits_by_which_a_futility_boundary_moves():
    """Simon's 3/17, 10/37 at a rate of 40%."""
    early = stats.binom.cdf(3, 17, 0.4)
    late = sum(stats.binom.pmf(y, 17, 0.4) * stats.binom.cdf(10 - y, 20, 0.4) for y in range(4, 11))
    assert f"({early:.1%} at 17 patients and {early + late:.1%} at 37)" in whole_report(SIMON)
    assert "adapted by the rule that is laid down in the appendix" in protocol(SIMON)


def test_compelling_evidence_is_defined_only_where_the_design_has_a_criterion_for_it():
    posterior = {"design": "single-arm-one-stage", "posterior": {"efficacy": 0.95}, "looks": [30]}
    assert "compelling" not in whole_report(posterior | {"hypotheses": SEQUENTIAL["hypotheses"]})
    assert "under H0 of ending with BF01 ≥ 3." in whole_report(SEQUENTIAL | {"k": "1/10", "k_f": 3})
