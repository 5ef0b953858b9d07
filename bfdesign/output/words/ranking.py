"""The rule by which one of several treatments is selected."""

from collections.abc import Iterator
from fractions import Fraction

from ...common.wording import counted, number, percent
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...trial.ranking import Ranking
from . import names


def selected_by(spec: Spec) -> str:
    if spec.toxicity.cost:
        return "the highest score" if spec.hypotheses.better > 0 else "the lowest score"
    return "the most responders" if spec.hypotheses.better > 0 else "the fewest events"


def _cost(spec: Spec) -> Fraction:
    return Fraction(Ranking.of(spec).cost).limit_denominator(10**6)


def score(spec: Spec) -> str:
    """What a treatment's score is, where it has one."""
    cost = _cost(spec)
    amount = number(float(cost)) if 1000 % cost.denominator == 0 or cost.denominator > 20 else str(cost)
    counts = "responders less" if spec.hypotheses.better > 0 else "events plus"
    return f"its number of {counts} {amount} for each patient with a toxicity"


def exchange(spec: Spec) -> Iterator[str]:
    """The cost in whole patients, where a few will do."""
    cost = _cost(spec)
    if 1 < cost.denominator <= 10:
        verb = "cancel" if spec.hypotheses.better > 0 else "weigh as much as"
        worth = counted(cost.numerator, terms_of(spec).counted[:-1])
        yield f"So {cost.denominator} patients with a toxicity {verb} {worth}."


def _margin(spec: Spec) -> str:
    lead = Ranking.of(spec).lead
    if lead < 1:
        points = "points per 100 patients" if spec.toxicity.cost else "percentage points"
        return f"{percent(lead)} {points}"
    return counted(int(lead), "point" if spec.toxicity.cost else terms_of(spec).counted[:-1])


def _only_ties_are_close(ranking: Ranking) -> bool:
    return ranking.lead == 0 or (ranking.lead == 1 and ranking.has_whole_scores)


def close_call(spec: Spec) -> str:
    ranking = Ranking.of(spec)
    if _only_ties_are_close(ranking):
        return "a tie"
    if ranking.lead < 1:
        return f"a lead of {_margin(spec)} or less"
    return f"a lead of {'less' if ranking.cost else 'fewer'} than {_margin(spec)}"


def clearly_better(spec: Spec) -> str:
    """What it takes to be out of a close call, to follow "it is"."""
    ranking = Ranking.of(spec)
    if _only_ties_are_close(ranking):
        return "better"
    return f"better by {'more than' if ranking.lead < 1 else 'at least'} {_margin(spec)}"


def preferred_first(spec: Spec) -> list[str]:
    return Ranking.of(spec).by_preference(spec.group_names)


def grounds(spec: Spec) -> str:
    """On what a close call is settled, to follow "on"."""
    return spec.protocol.grounds.rstrip(".") if spec.protocol.grounds else "other grounds"


def settled(spec: Spec) -> str:
    """What becomes of a close call, to follow its name."""
    if not spec.prefer:
        return f"is settled on {grounds(spec)}"
    first, *others = names.all_quoted(preferred_first(spec))
    if len(others) == 1:
        return f"goes to {first}"
    return f"goes to the first of its treatments in the order {', '.join([first, *others])}"
