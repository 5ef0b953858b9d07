"""The tables that reviewers ask of a Bayesian or adaptive design."""

from collections.abc import Iterator
from dataclasses import astuple

from ....common.blocks import Table
from ....common.wording import from_log, probability
from ....designs.registry import family_of, terms_of
from ....result import Result, trial_of
from ....tasks.analysis.evidence import log_bayes_factor
from ....tasks.example_trials import example_trials
from ....tasks.fixed_spec import pinned
from ....tasks.sceptical import sceptical_powers
from ....trial.kinds import safeguard
from ...words import phrases
from ...words.description import describe

_MOST_STEPS = 3


def examples(result: Result) -> Iterator[Table]:
    spec, rows = result.spec, []
    statistics, names = family_of(spec.design).statistics, describe(result).statistics
    fixed, header = pinned(result), {}
    for letter, steps in zip("ABC", example_trials(result), strict=False):
        shown = steps if len(steps) <= _MOST_STEPS else [steps[0], steps[len(steps) // 2], steps[-1]]
        for size, counts, decision in shown:
            values = statistics(fixed, size, counts) if statistics else {}
            # A p-value is shown in place of its statistic, which may be infinite.
            values = {name: values[name] for name in ("p_value", "nominal_p") if name in values} or values
            header = {names[name]: probability(value) for name, value in values.items()}
            if spec.design_priors and not values:
                header = {"BF01": from_log(log_bayes_factor(spec, size, counts))}
            arms = [
                f"{count} of {patients}"
                for count, patients in zip(counts, astuple(size), strict=True)
                if patients
            ]
            rows.append(
                [
                    letter if size == steps[0].size else "",
                    *arms,
                    *header.values(),
                    terms_of(spec).heading(decision, final=size == result.looks[-1].size),
                ]
            )
    arms = ["Control", "Treatment"] if spec.two_arms else [terms_of(spec).counted.capitalize()]
    caption = (
        f"Examples of how {phrases.one_unit(spec)} can run, with the decision at each analysis. The numbers "
        f"of {terms_of(spec).counted} are illustrative."
    )
    caption += " Only some analyses are shown." * (len(result.looks) > _MOST_STEPS)
    if safeguard(trial_of(result)):
        caption += " They leave out the stops for toxicity."
    if rows:
        yield Table(caption, ["Example", *arms, *header, "Decision"], rows, left=(0, len(rows[0]) - 1))


def sceptical(result: Result) -> Iterator[Table]:
    two_arms, found = result.spec.two_arms, list(sceptical_powers(result))
    if not found:
        return
    rows = [
        [str(patients) if patients else "None, as planned", f"{round(effect, 3) + 0:.3f}", probability(power)]
        for patients, effect, power, _ in found
    ]
    rates = found[0].imagined
    imagined = f"a rate of {rates.treatment:.1%}"
    if two_arms:
        imagined = f"rates of {rates.control:.1%} on control and {rates.treatment:.1%} on treatment"
    caption = (
        "Power under more sceptical design priors. In each row, the design prior of H1 is updated with "
        f"that many hypothetical patients{' per arm' * two_arms}, with {imagined}, so that the patients lie "
        "on the boundary between H0 and H1."
    )
    if two_arms:
        caption += " The control rate is its mean under the design prior of H1."
    header = ["Hypothetical patients", "Prior mean of pT − pC" if two_arms else "Prior mean rate", "Power"]
    if len({mean for _, mean, _ in rows}) == 1:  # The mean of a symmetric prior says nothing.
        header, rows = header[::2], [row[::2] for row in rows]
    yield Table(caption, header, rows)
