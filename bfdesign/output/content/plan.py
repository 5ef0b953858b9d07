"""The design in words that a clinician can check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...common.wording import listed
from ...designs.family import Wording
from ...options import registry as options
from ...result import LookResult, Result, occurring
from . import phrases
from .description import describe

_NAMED_LOOKS = 4
_MOST_CRITERIA = 8


@dataclass(frozen=True)
class Voice:
    """The sentences of a decision rule, as instructions or as a protocol has them."""

    only_look: str
    one_interim: str
    interims: str
    stop: str
    go_on: str
    efficacy: str
    conclusion: str
    reject: str
    is_protocol: bool
    # What the sentences call the table of counts.
    table: str = "the decision table"


ORDERS = Voice(
    only_look="Enrol {}.",
    one_interim="Enrol {}.",
    interims="Hold interim analyses after {}.",
    stop="Stop {}.",
    go_on="continue to {} in total.",
    efficacy="Declare {} {}.",
    conclusion="The result is {}.",
    reject="Declare a difference {}: efficacy if the treatment did better, and harm if it did worse.",
    is_protocol=False,
)
PROTOCOL = Voice(
    only_look="There is one analysis, after {}.",
    one_interim="An interim analysis takes place after {}.",
    interims="Interim analyses take place after {}.",
    stop="The trial stops {}.",
    go_on="it continues to a total of {}.",
    efficacy="The final analysis concludes {} {}.",
    conclusion="The result is classed as {}.",
    reject="The final analysis rejects H0 {}: for efficacy if the treatment did better, otherwise for harm.",
    is_protocol=True,
)


def for_each_treatment(voice: Voice) -> Voice:
    """The voice of a rule that ends one of several treatments, and not the whole trial."""
    return replace(voice, stop="A treatment stops {}." if voice.is_protocol else "Stop a treatment {}.")


def has_plain_counts(result: Result) -> bool:
    """Whether each boundary is one number of responders, which a sentence can give."""
    return not (result.spec.two_arms or result.spec.hypotheses.is_two_sided)


def thresholds_behind(result: Result) -> Iterator[str]:
    """Where a protocol gives the rule in counts, the criteria that they come from."""
    wording, (*interims, final) = describe(result), result.looks
    parts = []
    for where, looks, span in (
        ("at an interim analysis", interims, slice(-1)),
        ("at the final analysis", [final], slice(-1, None)),
    ):
        criteria = {"futility": wording.futility[span], "efficacy": wording.efficacy[span]}
        said = [
            f"{name} {_when(result, PROTOCOL, looks, texts, None)}"
            for name, texts in criteria.items()
            if any(texts) and name in occurring(looks)
        ]
        parts += [f"{where}, {', and '.join(said)}"] if said else []
    if parts and has_plain_counts(result):
        yield result.spec.in_terms(f"The counts follow from these criteria: {'; '.join(parts)}.")


def response_rule(result: Result, voice: Voice) -> list[str]:
    """The design's own rule: a line for the interim analyses, and one for the final analysis."""
    return (
        list(map(result.spec.in_terms, _plan(result, voice)))
        if result.spec.has_response_rule and result.spec.tests_by_rule
        else []
    )


def introduction(result: Result) -> list[str]:
    """What the options say before the rule, as one line or none."""
    sentences = [
        sentence for option in options.words(result.spec) for sentence in option.before_the_rule(result)
    ]
    return [" ".join(sentences)] if sentences else []


def plan(result: Result, voice: Voice = ORDERS) -> list[str]:
    """The design's own rule, and then those of its options. An option may say first how many to enrol."""
    parts = options.words(result.spec)
    openings = [] if voice.is_protocol else [text for option in parts if (text := option.opening(result))]
    if "treatments" in result.spec.options:
        voice = for_each_treatment(voice)
    if openings:
        voice = replace(voice, only_look="", one_interim="Hold an interim analysis after {}.")
    added = (sentence for option in parts for sentence in option.rule(result, voice))
    return [*openings[-1:], *introduction(result), *map(str.strip, response_rule(result, voice)), *added]


def _plan(result: Result, voice: Voice) -> list[str]:
    wording, (*interims, final) = describe(result), result.looks
    if voice.is_protocol and has_plain_counts(result):
        wording = replace(wording, futility=(), efficacy=())
    if not {"efficacy", "harm"} & set(occurring([final])):
        success = "No outcome shows efficacy there."
    elif result.spec.hypotheses.is_two_sided and not (final.control or any(wording.efficacy)):
        sides = [
            f"{name} {_when(result, voice, [final], (), name)}"
            for name in ("efficacy", "harm")
            if getattr(final, name)
        ]
        success = voice.efficacy.format(*", and ".join(sides).split(" ", 1))
    elif result.spec.hypotheses.is_two_sided:
        success = voice.reject.format(_when(result, voice, [final], wording.efficacy[-1:], None))
    else:
        when = _when(result, voice, [final], wording.efficacy[-1:], "efficacy")
        success = voice.efficacy.format(phrases.success(result.spec), when)
    is_told = "efficacy" in result.spec.terms or (voice.is_protocol and final.leaves_open)
    if is_told and "futility" in occurring([final]):
        rest = ', and "inconclusive" otherwise' * final.leaves_open
        when = _when(result, voice, [final], wording.futility[-1:], "futility")
        success += " " + voice.conclusion.format(f"futility {when}{rest}")
    elif is_told and final.leaves_open:
        success += " " + voice.conclusion.format('"inconclusive" otherwise')
    if not interims:
        return [f"{voice.only_look.format(phrases.patients(final.size))} {success}"]
    start = (voice.interims if len(interims) > 1 else voice.one_interim).format(_sizes(interims))
    go_on = voice.go_on.format(phrases.patients(final.size) if voice.is_protocol else _size(final))
    if stops := _stops(result, voice, wording):
        return [f"{start} {voice.stop.format(stops)}", f"Otherwise {go_on} {success}"]
    return [f"{start} No outcome stops the trial there.", f"{phrases.sentence_case(go_on)} {success}"]


def _stops(result: Result, voice: Voice, wording: Wording) -> str:
    interims, stops = result.looks[:-1], []
    for conclusion, criteria in (("futility", wording.futility), ("efficacy", wording.efficacy)):
        occurs = {conclusion, conclusion.replace("efficacy", "harm")} & set(occurring(interims))
        if occurs:
            if conclusion == "efficacy" and result.spec.hypotheses.is_two_sided:
                stops.append(f"for efficacy or harm {_when(result, voice, interims, criteria[:-1], None)}")
            else:
                stops.append(f"for {conclusion} {_when(result, voice, interims, criteria[:-1], conclusion)}")
    in_the_table = f" at the counts in {voice.table}"
    if len(stops) == 2 and all(stop.endswith(in_the_table) for stop in stops):
        return f"{stops[0].removesuffix(in_the_table)} or {stops[1]}"
    return ", and ".join(stops)


def _size(look: LookResult) -> str:
    return f"{look.total} ({look.control}, {look.treatment})" if look.control else str(look.total)


def _sizes(looks: Sequence[LookResult]) -> str:
    if len(looks) > 5:
        return f"{phrases.schedule([look.total for look in looks])} patients"
    if looks[0].control or len(looks) == 1:
        return listed([phrases.patients(looks[0].size), *map(_size, looks[1:])])
    return f"{listed(look.total for look in looks)} patients"


def _when(
    result: Result, voice: Voice, looks: Sequence[LookResult], criteria: Sequence[str], conclusion: str | None
) -> str:
    """The criterion, and at one look of a single arm the counts that meet it."""
    counts = ""
    if conclusion and len(looks) == 1 and not looks[0].control:
        counts = phrases.count_words(getattr(looks[0], conclusion), looks[0].total, result.spec.counted)
    elif conclusion and not any(criteria) and not looks[0].control and len(looks) <= _NAMED_LOOKS:
        what, deciding = result.spec.counted, (look for look in looks if getattr(look, conclusion))
        counts = ", or with ".join(
            f"{phrases.count_words(getattr(look, conclusion), look.total, what)} of {look.total}"
            for look in deciding
        )
    if not any(criteria):
        return f"with {counts}" if counts else f"at the counts in {voice.table}"
    if len(set(criteria)) > 1 and len(list(filter(None, criteria))) > _MOST_CRITERIA:
        return f"at the counts in {voice.table}"
    if len(set(criteria)) > 1:
        each = (
            f"{criterion} at {look.total}"
            for criterion, look in zip(criteria, looks, strict=True)
            if criterion
        )
        return f"if {listed(each, 'or')}"
    return f"if {criteria[0]} ({counts})" if counts else f"if {criteria[0]}"
