"""The decision rules, as a protocol states them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....adaptation.thresholds import threshold_at
from ....common.wording import counted, listed, sentence_case
from ....designs.family import Wording
from ....designs.registry import family_of, terms_of
from ....result import Result, occurring, plan_of, trial_of
from ....spec.models import Spec
from ....trial.kinds import Arm, Several, response_sizes
from ....trial.toxicity.endings import Boundary
from ...words import names, phrases, ranking
from ...words.conditions import condition, criterion, decisions_at, interims_over, keeps_its_thresholds
from ...words.description import describe
from ...words.numbers import rate

_MOST_STAGES = 3
_MOST_NAMED = 4


@dataclass(frozen=True)
class Pointers:
    """What the text calls the flow diagram, if there is one, and the tables of the rule in counts."""

    flow: str
    counts: str

    @property
    def to_the_flow(self) -> str:
        return f" ({self.flow})" if self.flow else ""


def of_arm(result: Result, arm: Arm, see: Pointers) -> Iterator[str]:
    if arm.response:
        wording = describe(result)
        # An ethics committee reads the rule first, where it needs no symbol explained.
        if result.spec.two_arms:
            yield describe(plan_of(result)).definition
        yield of_response(result, see)
        if result.amendments and result.spec.share_spent(1) and len(result.looks) > 1:
            yield "An interim analysis keeps the share of the type-I error that it had before the amendment."
        if not result.spec.two_arms and result.amendments:
            yield " ".join(_criteria_as_amended(result))
        elif not result.spec.two_arms and wording.definition:
            criteria = list(_criteria_behind(result, wording))
            sentences = [wording.definition, *criteria, wording.precedence]
            if criteria:
                sentences.append(f"The numbers of {terms_of(result.spec).counted} above follow from this.")
            yield " ".join(filter(None, sentences))
    if arm.toxicity:
        yield of_toxicity(result, arm.toxicity, replace(see, flow=""))


def of_response(result: Result, see: Pointers) -> str:
    is_short = not (result.spec.two_arms or result.amendments) and len(result.looks) <= _MOST_STAGES
    return " ".join((_stage_by_stage if is_short else _interims_together)(result, describe(result), see))


def _stage_by_stage(result: Result, wording: Wording, see: Pointers) -> Iterator[str]:
    spec = result.spec
    looks = result.looks
    may_stop = False
    for index, look in enumerate(looks):
        more = look.total - looks[index - 1].total
        joint = "Otherwise" if may_stop else "Then"
        enrolled = f"{joint} {more} more {'is' if more == 1 else 'are'} enrolled"
        if look is looks[-1]:
            start = f"{enrolled}, and" if index else "There is one analysis, at which"
            among = f"the {look.total}" if index else f"the {counted(look.total, 'patient')}"
            yield from _final(result, wording, start, among, see)
            return
        first = f"The first stage enrols {counted(look.total, names.patient(spec))}."
        yield f"{enrolled}." if index else first
        decisions = decisions_at(result, index)
        for decision in decisions:
            when = condition(result, wording, index, decision, f"the {look.total}" if index else "")
            who = names.who_stops(spec) if decision == decisions[0] else "it"
            yield f"If {when}, {who} stops {names.stops_for(spec, decision)}."
        if not (may_stop := bool(decisions)):
            yield f"No number of {terms_of(spec).counted} stops {names.who_stops(spec)} there."


def _final(result: Result, wording: Wording, start: str, among: str, see: Pointers) -> Iterator[str]:
    spec = result.spec
    index = len(result.looks) - 1
    *stated, rest = decisions_at(result, index)
    if not stated:
        yield f"{start} {names.conclusion(spec, rest)} whatever the outcome{see.to_the_flow}."
    for decision in stated:
        when = condition(result, wording, index, decision, among if decision == stated[0] else "")
        when = f"if {when}" if when else f"at the numbers of {terms_of(spec).counted} in {see.counts}"
        if decision == stated[0]:
            yield f"{start} {names.conclusion(spec, decision)} {when}{see.to_the_flow}."
        else:
            there = " at the final analysis" if index else ""
            yield f"{sentence_case(when)}{there}, {names.conclusion(spec, decision)}."
    if stated and (rest != "futility" or terms_of(spec).are_own or spec.design_priors):
        yield f"In any other case {names.conclusion(spec, rest)}."
    if spec.two_arms and wording.precedence:
        yield wording.precedence


def interims_before(result: Result, over: int, see: Pointers) -> str:
    """The interim analyses that are over, for which there is nothing left to do."""
    spec = result.spec
    amendment = "the last amendment" if len(result.amendments) > 1 else "the amendment"
    start = f"{sentence_case(names.interim_analyses(over))} after {names.sizes(spec, result.looks[:over])}"
    return f"{start} came before {amendment}, with the boundaries in {see.counts}."


def _interims_together(result: Result, wording: Wording, see: Pointers) -> Iterator[str]:
    spec = result.spec
    over = interims_over(result)
    *interims, final = result.looks[over:]
    if over:
        yield interims_before(result, over, see)
    who = names.who_stops(spec)
    in_counts = f"at the numbers of {terms_of(spec).counted} in {see.counts}"
    if len(interims) == 1:
        yield f"An interim analysis takes place after {names.patients(spec, interims[0].size)}."
    elif interims:
        yield f"Interim analyses take place after {names.sizes(result.spec, interims)}."
    stops = dict.fromkeys(occurring(interims), "")
    if spec.two_arms:
        stops = {decision: _at_the_interims(result, wording, decision) for decision in stops}
    elif spec.amendments and len(interims) == 1:
        stops = {each: condition(result, wording, over, each, "them") for each in stops}
    if any(stops.values()):
        subject = sentence_case(who)
        for decision, when in stops.items():
            yield f"{subject} stops {names.stops_for(spec, decision)} {f'if {when}' if when else in_counts}."
            subject = "It"
    elif stops:
        reasons = listed((names.stops_for(spec, each) for each in stops), "or")
        yield f"{sentence_case(who)} stops {reasons} {in_counts}."
    start = "There is one analysis, at which"
    size = names.analysis_size(spec, final)
    if spec.amendments and not interims:
        start = f"{sentence_case(who)} continues to {size} patients, and"
    elif interims:
        joint = "Otherwise it" if stops else f"No outcome stops {who} early. It"
        start = f"{joint} continues to {size} patients, and"
    among = f"the {size}" if spec.amendments else "them"
    yield from _final(result, wording, start, "" if spec.two_arms else among, see)
    if spec.two_arms and see.counts and all(stops.values()):
        yield f"The rule is given in numbers of {terms_of(spec).counted} in {see.counts}."


def _at_the_interims(result: Result, wording: Wording, decision: str) -> str:
    """One condition for all of them, or each one's own. It is empty if they are too many to name."""
    interims = dict(list(enumerate(result.looks[:-1]))[interims_over(result) :])
    stated = condition if result.spec.two_arms else criterion
    texts = {}
    for index, look in interims.items():
        if decision in occurring([look]):
            texts[names.analysis_size(result.spec, look)] = stated(result, wording, index, decision)
    criteria = {criterion(result, wording, index, decision) for index in interims}
    if not all(texts.values()):
        return ""
    if len(criteria) == 1:
        return next(iter(texts.values()))
    if len(texts) > _MOST_NAMED:
        return ""
    return ", or ".join(f"{text} after {size} patients" for size, text in texts.items())


def _criteria_behind(result: Result, wording: Wording) -> Iterator[str]:
    """Where the rule is stated in counts, the criteria that they come from."""
    last = len(result.looks) - 1
    terms = terms_of(result.spec)
    at_the_end = decisions_at(result, last)
    sentences = []
    for decision in ("efficacy", "futility"):
        early = final = ""
        if decision in occurring(result.looks[:-1]):
            early = _at_the_interims(result, wording, decision)
        if decision in (at_the_end if terms.are_own else at_the_end[:-1]):
            final = criterion(result, wording, last, decision)
        name = "success" if decision == "efficacy" else terms.of(decision, final=True)
        name = f"“{terms.of(decision)}”" if terms.are_own else name
        stop = f"a stop {names.stops_for(result.spec, decision)}"
        if early and early == final:
            both = name if terms.are_own else f"{stop}, and for {name} at the end,"
            sentences.append(f"The criterion for {both} is {final}.")
            continue
        if early:
            sentences.append(f"The criterion for {stop} is {early}.")
        if final:
            when = " at the final analysis" if last else ""
            sentences.append(f"The criterion for {name}{when} is {final}.")
    yield from sentences


def _criteria_as_amended(result: Result) -> Iterator[str]:
    """A criterion may depend on the planned final size, so it is stated of the plan."""
    plan = plan_of(result)
    wording = describe(plan)
    if not wording.definition:
        return
    yield f"The original design, of {counted(plan.looks[-1].total, 'patient')}, was defined as follows."
    yield from filter(None, [wording.definition, *_criteria_behind(plan, wording), wording.precedence])
    yield f"In the amended trial, the numbers of {terms_of(plan.spec).counted} above decide."
    threshold = threshold_at(result, len(result.looks) - 1)
    if keeps_its_thresholds(result):
        yield "Those of the final analysis follow from the same criteria."
    elif family_of(plan.spec.design).thresholds_of(plan.spec):
        which = f": {threshold}" if threshold and not terms_of(plan.spec).are_own else ""
        yield f"To hold the type-I error, the final criterion for success is stricter{which}."


def of_toxicity(result: Result, boundary: Boundary, see: Pointers) -> str:
    totals = boundary.totals
    acceptable, unacceptable = map(rate, result.spec.toxicity.rates.values())
    analyses: Sequence[int] = [size.total for size in response_sizes(trial_of(result))]
    if list(totals) == analyses:
        when = "at each analysis" if len(totals) > 1 else "at the same analysis"
    elif len(totals) > 2 and len(totals) == totals[-1] - totals[0] + 1:
        when = f"after every patient from patient {totals[0]} on" if totals[0] > 1 else "after every patient"
    else:
        when = f"after {phrases.schedule(totals)} patients"
    stops = [f"{count} of the first {total}" for total, count in boundary.stopping_counts.items()]
    counts = f"if at least {listed(stops, 'or')} patients have a toxicity"
    if len(stops) > _MOST_NAMED:
        counts = f"at the numbers of toxicities in {see.counts}"
    rule = f"{sentence_case(names.who_stops(result.spec))} stops {counts}{see.to_the_flow}."
    if stops and analyses and not result.precision:
        rule += " This overrides any other conclusion, also at the final analysis."
    if not stops:
        rule = f"No number of toxicities stops {names.who_stops(result.spec)}."
    rates = f"A toxicity rate of {acceptable} is acceptable, and one of {unacceptable} is not."
    return " ".join([*names.toxicity_defined(result.spec), rates, f"Toxicity is assessed {when}.", rule])


def of_several(result: Result, trial: Several, see: Pointers) -> Iterator[str]:
    spec = result.spec
    if trial.response:
        against = f"compared with {names.control(spec)}" if spec.two_arms else "judged on its own"
        goes_on = ""
        if spec.two_arms and len(trial.sizes) > 1:
            goes_on = " The control arm continues while any treatment does."
        first, *others = filter(None, of_arm(result, trial.arm, see))
        yield from (f"Each treatment is {against}, by the same rule.{goes_on} {first}", *others)
    else:
        yield from of_arm(result, trial.arm, see)
    if trial.choice == "in sequence":
        order = ", then ".join(names.all_quoted(trial.names))
        yield f"The treatments are tested in a fixed order ({order}): each succeeds only if all before it do."
        return
    if trial.choice == "side by side":
        yield "The trial does not compare the treatments with each other, and selects none of them."
        return
    yield " ".join(_selection(result, trial, see))


def _close_calls(spec: Spec, trial: Several, is_early: bool) -> str:
    close_call = ranking.close_call(spec)
    if not spec.prefer:
        rivals = "the two" if len(trial.names) == 2 else "the best two"
        both = "both succeed and " if len(trial.names) == 2 and trial.response else ""
        grounds = ranking.grounds(spec)
        among = "" if len(trial.names) == 2 else " among all that are so close to the best,"
        return f"If {both}there is {close_call} between {rivals}, the choice is made{among} on {grounds}."
    first, *others = names.all_quoted(ranking.preferred_first(spec))
    better = ranking.clearly_better(spec)
    at_once = " at the same analysis" if is_early else ""
    if len(others) == 1:
        both = f"If both succeed{at_once}, " if trial.response else "Between the two, "
        return f"{both}treatment {first} is selected unless treatment {others[0]} is {better}."
    return (
        f"They are preferred in the order {', '.join([first, *others])}. The first of them in that order is "
        f"selected unless the best is {better}, then the next on the same terms, and so on."
    )


def _selection(result: Result, trial: Several, see: Pointers) -> Iterator[str]:
    spec = result.spec
    if spec.toxicity.cost:
        yield f"The choice weighs benefit against risk. A treatment's score is {ranking.score(spec)}."
        yield from ranking.exchange(spec)
        yield (
            "The toxicities are those of everyone treated up to the analysis's last patient. If the numbers "
            "of patients differ, each count is taken as a share of its own patients, and scaled to the "
            "larger arm."
        )
    among = ""
    if trial.response or trial.toxicity:
        among = " that succeed" if trial.response else " that are not stopped"
    best = ranking.selected_by(spec)
    figure = "" if trial.response else see.to_the_flow
    if spec.prefer:
        yield f"The treatments{among} are ranked, and the one with {best} is the best{figure}."
    elif among:
        yield f"Of the treatments{among}, the one with {best} is selected{figure}."
    else:
        yield f"The treatment with {best} is selected{figure}."
    if is_early := "efficacy" in occurring(result.looks[:-1]):
        yield "A success at an earlier analysis ranks above one at a later analysis."
    yield _close_calls(spec, trial, is_early)
