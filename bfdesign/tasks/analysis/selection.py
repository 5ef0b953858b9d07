"""Which of several treatments is selected, and how it compares with the others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...exact.intervals import Confidence
from ...exact.lattice import Size
from ...trial.ranking import Ranking
from ...trial.stages import ELIGIBLE, GOES_ON
from .course import OPEN, PENDING, Tally
from .observed import ObservedEffect, observed_effect
from .standing import Advantage, Group, Score, Scores

_SUCCESSES = ("efficacy", ELIGIBLE)


@dataclass(frozen=True)
class _Contender:
    """A treatment with the number of looks at response that it has reached, and its outcomes there."""

    name: str
    decision: str | None
    looks: int
    responders: Tally
    toxicities: Tally

    def score_per_patient(self, ranking: Ranking, at_its_best: bool) -> float:
        """With every pending outcome in its favour, or against it."""
        responders = self.responders.count
        toxicities = self.toxicities.count
        if at_its_best == (ranking.better > 0):
            responders += self.responders.pending
        if not at_its_best:
            toxicities += self.toxicities.pending
        return ranking.score(responders / self.responders.patients, toxicities / self.toxicities.patients)


def _toxicities(arm: Group, analysed: int) -> Tally:
    """Those of everyone who was treated by the deciding look. With no data on toxicity, all are pending."""
    if arm.course and arm.course.toxicities:
        return arm.course.toxicities.first(
            arm.course.treated_by(arm.entry) if arm.entry else arm.course.treated
        )
    if arm.toxicity:
        return Tally(arm.toxicity.patients, arm.toxicity.toxicities)
    return Tally(analysed, 0, analysed)


def _contender(arm: Group) -> _Contender:
    looks = 0
    responders = Tally(0, 0)
    if arm.course and (entry := arm.entry):
        reached = arm.course.history[: arm.course.history.index(entry) + 1]
        looks = sum(1 for each in reached if each.at.number)
        if entry.decision == PENDING and not entry.at.number:
            looks += 1
        responders = entry.treatment
    elif arm.known and arm.look:
        looks = arm.look
        responders = Tally(arm.known.data.size.treatment, arm.known.data.counts[1])
    return _Contender(arm.name, arm.decision, looks, responders, _toxicities(arm, responders.patients))


def _rivals(groups: Sequence[Group]) -> list[_Contender]:
    """Those that succeeded at the earliest look at which any did, or none while another may join them."""
    for group in groups:
        if group.decision == "efficacy" and group.entry and group.course and group.course.other_reasons:
            return []
    arms = list(map(_contender, groups))
    successes = [arm for arm in arms if arm.decision in _SUCCESSES]
    if not successes:
        return []
    first = min(arm.looks for arm in successes)
    for arm in arms:
        could_succeed_as_early = arm.looks < first if arm.decision == GOES_ON else arm.looks <= first
        if arm.decision in OPEN and could_succeed_as_early:
            return []
    return [arm for arm in successes if arm.looks == first]


def _leaders(ranking: Ranking, rivals: Sequence[_Contender], favoured: Sequence[_Contender]) -> list[str]:
    """The best and those in a close call with it. Arms of unequal size are compared by their rates."""
    scores = {arm: arm.score_per_patient(ranking, arm in favoured) for arm in rivals}
    best = max(rivals, key=scores.__getitem__)

    def is_close(arm: _Contender) -> bool:
        patients = max(best.responders.patients, arm.responders.patients)
        return (scores[best] - scores[arm]) * patients <= ranking.reach(patients)

    return [arm.name for arm in rivals if is_close(arm)]


def _winner(ranking: Ranking, leaders: Sequence[str]) -> str | None:
    return ranking.by_preference(leaders)[0] if ranking.prefer or len(leaders) == 1 else None


def selected_and_close(ranking: Ranking, groups: Sequence[Group]) -> tuple[str | None, list[str]]:
    """The selected treatment and those in a close call, each unless a pending outcome could change it."""
    if not (rivals := _rivals(groups)):
        return None, []
    first, *others = (
        _leaders(ranking, rivals, favoured)
        for one in rivals
        for favoured in ([one], [arm for arm in rivals if arm is not one])
    )
    winner = _winner(ranking, first)
    is_certain = all(_winner(ranking, each) == winner for each in others)
    is_close = len(first) > 1 and all(each == first for each in others)
    return winner if is_certain else None, first if is_close else []


def scores(ranking: Ranking, groups: Sequence[Group]) -> Scores | None:
    """Where toxicities count against the treatments, and there are several to choose from."""
    rivals = _rivals(groups)
    if not ranking.cost or len(rivals) < 2:
        return None
    tallies = [tally for arm in rivals for tally in (arm.responders, arm.toxicities)]
    if any(tally.pending for tally in tallies):
        return Scores()
    patients = max(arm.responders.patients for arm in rivals)
    known = []
    for arm in rivals:
        value = ranking.better * patients * arm.score_per_patient(ranking, at_its_best=True)
        known.append(Score(arm.name, value, arm.responders, arm.toxicities))
    is_scaled = any(tally.patients != patients for tally in tallies)
    return Scores(known, patients if is_scaled else None)


def _difference(own: tuple[int, int], other: tuple[int, int], confidence: Confidence) -> ObservedEffect:
    """Each is a count and its patients."""
    return observed_effect(Size(other[1], own[1]), (other[0], own[0]), confidence)


def advantages(selected: str | None, groups: Sequence[Group], confidence: Confidence) -> Iterator[Advantage]:
    own = next((group for group in groups if group.name == selected), None)
    if not (own and own.decided):
        return
    for other in groups:
        if other is own or not other.decided:
            continue
        response = _difference(
            own.decided.data.arms["treatment"], other.decided.data.arms["treatment"], confidence
        )
        toxicity = None
        if own.toxicity and other.toxicity:
            toxicity = _difference(own.toxicity.counts, other.toxicity.counts, confidence)
        yield Advantage(other.name, response, toxicity)
