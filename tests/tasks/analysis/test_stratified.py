"""From a patient list to its strata, in the JSON, the terminal and the results."""

from pathlib import Path

import pytest
from support import SIMON_43

TWO_ARMS = {
    "design": "two-arm-exact",
    "statistic": "chi-square",
    "hypotheses": {"test": "one-sided", "rates": {"control": 0.2, "treatment": 0.5}},
    "looks": [{"control": 25, "treatment": 25}],
    "targets": {"alpha": 0.025},
}
PLANNED = TWO_ARMS | {"analysis": {"strata": ["region"]}}
# For each stratum the outcomes on control and on treatment. ? is pending and N is not evaluable.
REGIONS = {
    "East": ("111100000000", "111111111000"),
    "North": ("1000000000", "1100000"),
    "West": ("000", "111111"),
}
# R 4.2.2: mantelhaen.test(array(c(9,4,3,8, 2,1,5,9, 6,0,0,3), c(2,2,3)), correct = FALSE).
ODDS_RATIO, CMH_P = 7.62962962962963, 0.00132803429277
CELLS = {"?": "", "N": "NE"}


def write(strata, arms=("control", "drug"), heading="region"):
    rows = [
        f"{arm},{name},{CELLS.get(mark, mark)}"
        for name, outcomes in strata.items()
        for arm, marks in zip(arms, outcomes, strict=True)
        for mark in marks
    ]
    lines = [f"id,arm,{heading},response", *(f"P{number},{row}" for number, row in enumerate(rows))]
    Path("list.csv").write_text("\n".join(lines), "utf-8")


def analyze(cli, *arguments):
    return cli("analyze", *arguments, "--data", "list.csv")


def counts(found):
    """By stratum: the responders and patients on control, and then on treatment."""
    return {
        each["name"]: (*each["control"].values(), *each["treatment"].values()) for each in found["strata"]
    }


@pytest.mark.parametrize(
    "arguments",
    [[PLANNED], ["--strata", "Region"], [SIMON_43 | {"reference_arm": 1}, "--strata", "region"]],
    ids=["planned", "no spec", "reference arm"],
)
def test_every_comparison_of_two_arms_has_the_figures_of_r(cli, arguments):
    write(REGIONS)
    found = analyze(cli, *arguments, "--json").json["stratified"]
    assert (found["odds_ratio"], found["cmh_p"]) == pytest.approx((ODDS_RATIO, CMH_P))
    assert counts(found) == {"East": (4, 12, 9, 12), "North": (1, 10, 2, 7), "West": (0, 3, 6, 6)}


def test_strata_change_nothing_else(cli):
    write(REGIONS)
    assert (
        analyze(cli, PLANNED, "--json").json | {"stratified": None} == analyze(cli, TWO_ARMS, "--json").json
    )


def test_each_of_several_treatments_is_compared_with_the_shared_control(cli):
    write({name: (*arms, arms[0]) for name, arms in REGIONS.items()}, arms=("control", "high", "low"))
    found = analyze(cli, PLANNED | {"treatments": ["low", "high"]}, "--json").json
    low, high = (each["stratified"] for each in found["cohorts"])
    assert (low["difference"], low["odds_ratio"]) == (0, 1)
    assert high["odds_ratio"] == pytest.approx(ODDS_RATIO)


def test_a_stratum_that_lacks_an_arm_is_listed_and_adds_nothing(cli):
    write(REGIONS | {"South": ("??", "1101")})
    found = analyze(cli, PLANNED, "--json").json["stratified"]
    assert counts(found)["South"] == (0, 0, 3, 4)
    assert (found["odds_ratio"], found["cmh_p"]) == pytest.approx((ODDS_RATIO, CMH_P))


@pytest.mark.parametrize(
    ("lower_is_better", "handling", "expected"),
    [(False, "exclude", (1, 3, 2, 3)), (False, "failure", (1, 4, 2, 5)), (True, "failure", (2, 4, 4, 5))],
)
def test_patients_who_are_not_evaluable_count_as_in_the_main_analysis(
    cli, lower_is_better, handling, expected
):
    write({"East": ("100N?", "110NN?")})
    lower = {"test": "one-sided", "rates": {"control": 0.5, "treatment": 0.2}, "lower_is_better": True}
    spec = PLANNED | {"hypotheses": lower} if lower_is_better else PLANNED
    found = analyze(cli, spec, "--not-evaluable", handling, "--json").json
    assert counts(found["stratified"]) == {"East": expected}
    assert found["stratified"]["difference_limits"] == pytest.approx(found["observed"]["difference_limits"])


def test_two_columns_give_their_combinations_in_any_letter_case_and_in_order(cli):
    write({"b,10": ("10", "11"), "B,2": ("10", "11"), "b,2.0": ("0", "0")}, heading="region,site")
    found = analyze(cli, "--strata", "region,site", "--json").json["stratified"]
    assert list(counts(found).items()) == [("B / 2", (1, 3, 2, 3)), ("b / 10", (1, 2, 2, 2))]


@pytest.mark.parametrize(
    ("strata", "nulls", "said"),
    [
        ({"A": ("000", "110")}, ["odds_ratio"], "odds ratio is infinite"),
        ({"A": ("000", "000")}, ["odds_ratio", "cmh_p"], "no odds ratio and no test"),
        (
            {"A": ("010", ""), "B": ("", "110")},
            ["difference", "difference_limits", "odds_ratio", "cmh_p"],
            "no stratum has known outcomes in both arms",
        ),
    ],
)
def test_a_figure_that_does_not_exist_is_null_and_the_results_say_why(cli, strata, nulls, said):
    write(strata)
    found = analyze(cli, "--strata", "region", "--json", "--out", "out").json["stratified"]
    assert [key for key, value in found.items() if value is None] == nulls
    assert said in Path("out/analysis.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("extra", "columns", "said"),
    [
        ("", "region", "rows 52 and 53: the column region gives no stratum"),
        ("N/A", "region", "rows 52 and 53: the column region gives no stratum"),
        ("East", "site", "no column has the heading site"),
        ("East", "region,re_gion", "twice"),
        ("East", "arm", "is the arm"),
        ("East", "response", "is the outcome"),
        ("East", "id", "could identify"),
        ("2024-03-17", "region", "could identify"),
    ],
)
def test_a_column_that_gives_no_strata_is_refused(cli, extra, columns, said):
    write(REGIONS | {"South": ("", "")} | {f"{extra} ": ("0", "1")})
    done = analyze(cli, "--strata", columns)
    assert (done.code, said in " ".join(done.err.split())) == (2, True)
    assert not any(private in done.err for private in ("2024", "P1"))


def test_planned_strata_that_few_patients_share_do_not_block_an_early_analysis(cli):
    write({"East": ("0", "1"), "North": ("0", ""), "West": ("", "1")})
    assert list(counts(analyze(cli, PLANNED, "--json").json["stratified"])) == ["East", "North", "West"]
    assert "could identify" in analyze(cli, TWO_ARMS | {"analysis": {"strata": ["id"]}}).err


def test_na_is_a_stratum_with_a_warning(cli):
    write({"NA": ("010", "110"), "EU": ("010", "110")})
    found = analyze(cli, "--strata", "region", "--json").json
    assert list(counts(found["stratified"])) == ["EU", "NA"]
    assert any("NA in the column region" in each for each in found["warnings"])


def test_a_single_arm_is_refused(cli):
    write({"East": ("0101",)}, arms=["drug"])
    done = analyze(cli, SIMON_43, "--strata", "region")
    assert (done.code, "control" in done.err) == (2, True)


def test_a_reference_arm_with_two_endpoints_is_refused_with_advice_that_works(cli):
    rows = [
        f"{arm},{region},{outcome},1" for arm in ("control", "drug") for region in "AB" for outcome in "01"
    ]
    Path("list.csv").write_text("\n".join(["arm,region,first,second", *rows]))
    spec = {
        "design": "two-endpoints",
        "endpoints": [{"name": "first", "p0": 0.2, "p1": 0.5}, {"name": "second", "p0": 0.1, "p1": 0.4}],
        "looks": [8, 18],
        "futility": [[1, 0]],
        "efficacy": [None, [7, 5]],
        "reference_arm": 1,
    }
    done = analyze(cli, spec, "--strata", "region")
    assert (done.code, "this trial has two" in done.err) == (2, True)
    found = analyze(cli, "--strata", "region", "--column", "outcome=first", "--json").json
    assert found["stratified"]["odds_ratio"] == 1


def test_the_results_show_a_table_and_a_plot_in_which_names_stay_text(cli):
    write(dict(zip([r"$\frac$", "<b>North", "West"], REGIONS.values(), strict=True)))
    done = analyze(cli, PLANNED, "--out", "out", "--plot-format", "svg")
    assert "The odds ratio is 7.6296, with two-sided p = 0.0013" in done.text
    assert r"<!-- $\frac$ -->" in Path("out/strata.svg").read_text("utf-8")
    assert "&lt;b&gt;North" in Path("out/analysis.html").read_text("utf-8")
    text = Path("out/analysis.md").read_text("utf-8")
    assert "| West | 6 of 6 (100.0%) | 0 of 3 (0.0%) | 100.0 (" in text
    assert all(each in text for each in ("strata.png", "large-sample", "stopping rule", "decide nothing"))


def write_events(later_region):
    """Eight patients from the East, of whom the third has `later_region` in the second of their rows."""
    lines = ["record_id,redcap_event_name,arm,region,response"]
    for number in range(8):
        lines.append(f"{number + 1},baseline_arm_1,{('control', 'drug')[number % 2]},East,")
        lines.append(f"{number + 1},week_8_arm_1,,{later_region if number == 2 else ''},{number % 2}")
    Path("list.csv").write_text("\n".join(lines), "utf-8")


def test_a_patient_with_two_strata_in_a_redcap_export_is_refused(cli):
    write_events("West")
    done = analyze(cli, PLANNED)
    assert done.code == 2
    assert "the column region gives a patient more than one stratum, in rows 6 and 7" in done.err


def test_a_stratum_may_be_repeated_in_a_patients_rows(cli):
    write_events("east")
    assert counts(analyze(cli, PLANNED, "--json").json["stratified"]) == {"East": (0, 4, 4, 4)}


def test_the_stratum_of_the_chosen_parameter_counts(cli):
    lines = ["USUBJID,arm,PARAMCD,region,AVALC"]
    for number in range(8):
        arm = ("control", "drug")[number % 2]
        lines += [f"P{number},{arm},BOR,West,PR", f"P{number},{arm},CBOR,East,{('SD', 'PR')[number % 2]}"]
    Path("list.csv").write_text("\n".join(lines), "utf-8")
    found = analyze(cli, PLANNED, "--where", "PARAMCD=CBOR", "--json").json
    assert counts(found["stratified"]) == {"East": (0, 4, 4, 4)}
