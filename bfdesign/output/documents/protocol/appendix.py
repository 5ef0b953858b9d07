"""The protocol's appendix: the rule in counts, further figures, the priors, the search and the spec."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from ....adaptation.departure import departure_of
from ....common.blocks import Block, Code, Heading, Image, Items, Paragraph, Table
from ....result import Result, has_departed, plan_of, simulated_trials, trial_of
from ....tasks.audit import corrections
from ....tasks.review import Review
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, tested_rule
from ...words import characteristics, departure, endpoints, phrases, tables, toxicity
from ...words.amendments import conditional_on
from ...words.description import describe
from ...words.priors import plans_on_its_priors
from ...words.sizes import formula_size
from ..layout import section
from . import other_sizes, review
from .basket import cohort_table, example_outcomes
from .main_table import is_by_true_rate
from .performance import overall_error
from .prior_tables import beliefs, prior_references, prior_tables, review_tables, weights
from .statistic import formula

_OF_KNOWN_OUTCOMES = (
    "Müller HH, Schäfer H (2004). A general statistical principle for changing a design any time during the "
    "course of a trial. Statistics in Medicine 23(16):2497–2508.",
    "Koyama T, Chen H (2008). Statistics in Medicine 27(16):3145–3154.",
)


def decision_tables(result: Result) -> list[Table]:
    """They open the appendix, so that the text knows their numbers."""
    match trial := trial_of(result):
        case Arm() | Safety() | Several() | Estimation() | TwoEndpoints():
            return list(tables.decisions(result))
        case Basket():
            return cohort_table(trial)
        case _:
            assert_never(trial)


def _examples(result: Result, trial: Trial) -> list[Table]:
    match trial:
        case Arm() | Safety() | Several() | Estimation() | TwoEndpoints():
            # An example would run through analyses that are over.
            has_stages = len(result.looks) > 1 and not result.amendments
            return list(review.examples(result)) if tested_rule(trial) and has_stages else []
        case Basket():
            return [example_outcomes(trial)]
        case _:
            assert_never(trial)


def _on_the_priors_figures(result: Result) -> Iterator[str]:
    if result.spec.design_priors and not plans_on_its_priors(result.spec):
        yield "The design priors are flat on the rates of each hypothesis, and decide nothing."
    criteria = set(describe(result).compelling)
    if len(criteria) == 1 and all(criteria):
        yield f"P(compelling evidence for H0) is the probability under H0 of ending with {criteria.pop()}."


def _characteristics(result: Result, trial: Trial) -> Iterator[Table]:
    *averaged, last = characteristics.tables(result)
    kind = "Simulated" if simulated_trials(result) else "Exact"
    what = "operating characteristics"
    if result.given:
        what = f"conditional {what}, {conditional_on(result.spec)}"
    over = ", under the updated design priors" if result.given else " under the design priors"
    yield from (replace(each, caption=f"Exact {what}{over}.") for each in averaged)
    notes = [characteristics.notes(result), *_on_the_priors_figures(result)]
    yield replace(last, caption=" ".join(filter(None, [f"{kind} {what}.", *notes])))
    match trial:
        case TwoEndpoints():  # Their table by scenario stands in the text.
            yield from endpoints.across_associations(result, trial)
        case Arm() | Safety() | Several() | Basket() | Estimation():
            yield from characteristics.by_scenario(result, full=True)
        case _:
            assert_never(trial)
    if tested_rule(trial):
        if is_by_true_rate(trial):
            yield from review.bias_by_true_rate(result)
        else:
            yield review.across_true_rates(result)
        if result.spec.two_arms and not result.spec.only_monitors:
            yield review.across_control_rates(result)
        yield from review.sceptical(result) if plans_on_its_priors(result.spec) and not result.given else ()


def _priors(result: Result, asked: Review) -> Iterator[Block | str]:
    yield formula(result)
    yield from prior_tables(result.spec)
    if believed := " ".join(beliefs(result, asked)):
        yield Paragraph(believed)
    yield from weights(result, asked)
    yield from review_tables(result, asked)


def _choice(result: Result) -> Iterator[Block]:
    plan = plan_of(result)
    blocks = list(_search(plan))
    if blocks and result.amendments:
        yield Paragraph(
            f"{departure.the_plan(plan.spec, plan.looks, 'the original plan')} What follows describes that "
            "plan under its own assumptions, and not the amended trial."
        )
    yield from blocks


def _search(plan: Result) -> Iterator[Block]:
    wording = describe(plan)
    boundary = trial_of(plan).toxicity
    sentences = [wording.method, *formula_size(plan), *(toxicity.method(plan, boundary) if boundary else ())]
    if any(sentences):
        yield Paragraph(" ".join(filter(None, sentences)))
    if plan.spec.looks is None:
        yield from characteristics.one_stage(plan)
    yield from (note for note in wording.search_notes if isinstance(note, Table))


def appendix(result: Result, asked: Review | None, images: Sequence[Image]) -> Iterator[Block]:
    trial = trial_of(result)
    in_counts = decision_tables(result)
    if trial.response is not None and (departed := departure_of(result)):
        in_counts.append(departure.looks(departed, has_room=True))
    chosen = "plan" if has_departed(result) else "design"
    if result.amendments:
        chosen = "original plan"
    references = [*describe(result).references, *(prior_references(result.spec) if asked else ())]
    further: list[Table | str] = list(_characteristics(result, trial))
    if result.given:
        references += _OF_KNOWN_OUTCOMES
        further.insert(0, f"The figures on the outcomes to come are conditional. {overall_error(result)}")
    yield Heading("Appendix", starts_page=True)
    yield from map(Paragraph, corrections(result))
    yield from section("Decision tables", [*in_counts, *_examples(result, trial)], 3)
    yield from section("Other sample sizes than planned", [other_sizes.algorithm(result)], 3)
    yield from section("Further operating characteristics", further, 3)
    yield from section(
        "The statistic and the priors" if asked and formula(result) else "The priors",
        _priors(result, asked) if asked else (),
        3,
    )
    yield from section(f"How the {chosen} was chosen", _choice(result), 3)
    # The plots of the search are files for the statistician, and answer no question of a reviewer.
    yield from section("Figures", [each for each in images if not each.name.startswith("report-search")], 3)
    yield from section("References", [Items(references)] if references else (), 3)
    yield Heading("Specification", 3)
    yield Paragraph(
        "From this specification, bfdesign reproduces the design and every figure. Of a size or threshold "
        "that was searched, it has at most a starting value. The R script reproduce.R, "
        "which accompanies this document, recalculates the main figures without bfdesign, and says what it "
        "does not check."
    )
    yield Code(phrases.spec_yaml(result.spec))
