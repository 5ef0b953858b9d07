"""A rule for response in words that a clinician can check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.wording import listed
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...result import LookResult, Result, occurring
from . import phrases
from .description import describe
from .voice import PROTOCOL, Voice

_NAMED_LOOKS = 4
_MOST_CRITERIA = 8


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
            f"{terms_of(result.spec).of(name)} {_when(result, PROTOCOL, looks, texts, None)}"
            for name, texts in criteria.items()
            if any(texts) and name in occurring(looks)
        ]
        parts += [f"{where}, {', and '.join(said)}"] if said else []
    if parts and has_plain_counts(result):
        yield f"The counts follow from these criteria: {'; '.join(parts)}."


def response_rule(result: Result, voice: Voice) -> list[str]:
    """A line for any interim analyses, and one for the final analysis."""
    wording, (*interims, final) = describe(result), result.looks
    if voice.is_protocol and has_plain_counts(result):
        wording = replace(wording, futility=(), efficacy=())
    success = " ".join([_success(result, voice, wording), *_other_conclusions(result, voice, wording)])
    if not interims:
        return [" ".join(filter(None, [voice.only_look.format(phrases.patients(final.size)), success]))]
    start = (voice.interims if len(interims) > 1 else voice.one_interim).format(_sizes(interims))
    go_on = voice.go_on.format(
        phrases.patients(final.size) if voice.is_protocol else phrases.short_size(final)
    )
    if stops := _stops(result, voice, wording):
        return [f"{start} {voice.stop.format(stops)}", f"Otherwise {go_on} {success}"]
    return [f"{start} No outcome stops the trial there.", f"{phrases.sentence_case(go_on)} {success}"]


def _success(result: Result, voice: Voice, wording: Wording) -> str:
    """What rejects H0 at the final analysis."""
    spec, final = result.spec, result.looks[-1]
    if not {"efficacy", "harm"} & set(occurring([final])):
        return f"No outcome shows {terms_of(spec).efficacy} there."
    if not spec.hypotheses.is_two_sided:
        when = _when(result, voice, [final], wording.efficacy[-1:], "efficacy")
        return voice.efficacy.format(f"{phrases.success(spec)} {when}")
    if final.control or any(wording.efficacy):
        return voice.reject.format(_when(result, voice, [final], wording.efficacy[-1:], None))
    sides = (name for name in ("efficacy", "harm") if getattr(final, name))
    return voice.efficacy.format(
        ", and ".join(f"{name} {_when(result, voice, [final], (), name)}" for name in sides)
    )


def _other_conclusions(result: Result, voice: Voice, wording: Wording) -> Iterator[str]:
    terms, final = terms_of(result.spec), result.looks[-1]
    if not (terms.are_own or (voice.is_protocol and final.leaves_open)):
        return
    conclusions = [f'"{terms.inconclusive}" otherwise'] if final.leaves_open else []
    if "futility" in occurring([final]):
        when = _when(result, voice, [final], wording.futility[-1:], "futility")
        conclusions.insert(0, f"{terms.futility} {when}")
    if conclusions:
        yield voice.conclusion.format(", and ".join(conclusions))


def _stops(result: Result, voice: Voice, wording: Wording) -> str:
    spec, interims = result.spec, result.looks[:-1]
    conclusions = set(occurring(interims))
    # By the reason for a stop, its condition. That is empty where only the table can give it.
    stops = {}
    if "futility" in conclusions:
        stops[terms_of(spec).futility] = _condition(result, interims, wording.futility[:-1], "futility")
    if conclusions & {"efficacy", "harm"}:
        in_counts = None if spec.hypotheses.is_two_sided else "efficacy"
        stops[phrases.rejection(spec)] = _condition(result, interims, wording.efficacy[:-1], in_counts)
    if stops and not any(stops.values()):
        return f"for {' or for '.join(stops)} {voice.in_the_table}"
    return ", and ".join(f"for {reason} {when or voice.in_the_table}" for reason, when in stops.items())


def _sizes(looks: Sequence[LookResult]) -> str:
    if len(looks) > 5:
        return f"{phrases.schedule([look.total for look in looks])} patients"
    if looks[0].control or len(looks) == 1:
        return listed([phrases.patients(looks[0].size), *map(phrases.short_size, looks[1:])])
    return f"{listed(look.total for look in looks)} patients"


def _when(
    result: Result, voice: Voice, looks: Sequence[LookResult], criteria: Sequence[str], conclusion: str | None
) -> str:
    return _condition(result, looks, criteria, conclusion) or voice.in_the_table


def _condition(
    result: Result, looks: Sequence[LookResult], criteria: Sequence[str], conclusion: str | None
) -> str:
    """The criterion, and at one look of a single arm the counts that meet it. Empty if too long to say."""
    counts = ""
    if conclusion and len(looks) == 1 and not looks[0].control:
        counts = phrases.count_words(
            getattr(looks[0], conclusion), looks[0].total, terms_of(result.spec).counted
        )
    elif conclusion and not any(criteria) and not looks[0].control and len(looks) <= _NAMED_LOOKS:
        what, deciding = terms_of(result.spec).counted, (look for look in looks if getattr(look, conclusion))
        counts = ", or with ".join(
            f"{phrases.count_words(getattr(look, conclusion), look.total, what)} of {look.total}"
            for look in deciding
        )
    if not any(criteria):
        return f"with {counts}" if counts else ""
    if len(set(criteria)) > 1 and len(list(filter(None, criteria))) > _MOST_CRITERIA:
        return ""
    if len(set(criteria)) > 1:
        each = (
            f"{criterion} at {look.total}"
            for criterion, look in zip(criteria, looks, strict=True)
            if criterion
        )
        return f"if {listed(each, 'or')}"
    return f"if {criteria[0]} ({counts})" if counts else f"if {criteria[0]}"
