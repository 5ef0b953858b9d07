"""What `prior` prints."""

from collections.abc import Iterator

from ...common.blocks import Block, Code, Heading, Items, Paragraph
from ...common.wording import counted, number
from ...exact.beta import Beta
from ...spec.values.prior_words import as_percent, central_interval, patients_worth, prior_formula
from ...tasks.history import Belief, History


def history(found: History) -> Iterator[Block]:
    patients = sum(study["patients"] for study in found.studies)
    studies = "1 study" if len(found.studies) == 1 else f"{len(found.studies)} studies"
    yield Heading(f"The meta-analytic prior from {studies} of {counted(patients, 'patient')}", 1)
    low, high = found.interval
    yield Paragraph(
        f"A new study's rate has mean {found.mean:.4g} and standard deviation {found.sd:.3g}, "
        "and lies between "
        f"{low:.3g} and {high:.3g} with probability 95%. "
        f"The half-normal prior of the heterogeneity has scale {number(found.heterogeneity)}."
    )
    parts = counted(len(found.mixture) - bool(found.robust), "Beta")
    robust = f" A flat component with weight {number(found.robust)} makes it robust." if found.robust else ""
    size = "is not defined" if found.ess is None else f"is {found.ess:.1f}"
    fit = (
        f"The fitted mixture has {parts}, at a Kullback–Leibler divergence of {found.divergence:.2g}.{robust}"
    )
    if found.mixture == [{"weight": 1, "a": 1, "b": 1}]:
        fit = "The flat component has all the weight, so the prior below takes nothing from the studies."
    yield Paragraph(
        f"{fit} The effective sample size {size} by the local information ratio, and is "
        f"{found.ess_moments:.1f} by moments. Paste this where a spec takes a prior, such as under "
        "priors.analysis.control:"
    )
    lines = ("- {{weight: {}, a: {}, b: {}}}\n".format(*map(number, part.values())) for part in found.mixture)
    yield Code("".join(lines))
    studies = ", ".join("{responders}/{patients}".format(**study) for study in found.studies)
    yield Paragraph("Or give the spec the studies themselves, so that its documents can name the source:")
    yield Code(
        f"studies: [{studies}]\nheterogeneity: {number(found.heterogeneity)}\nrobust: "
        f"{number(found.robust)}\n"
    )


def belief(found: Belief, prior: Beta) -> Iterator[Block]:
    assert prior.origin
    fewest, most = found.likely_responders
    yield Heading(f"The prior {prior_formula(prior)}", 1)
    yield Paragraph(
        f"It comes from {prior.origin.in_words()}. Its mean is {as_percent(prior.mean)}, its 95% interval is "
        f"{central_interval(prior)}, and it is worth {patients_worth(prior)} patients."
    )
    yield Paragraph("Check that whoever holds the belief also agrees with what it implies:")
    yield Items(
        [
            f"The rate is as likely to be below {as_percent(prior.quantile(0.5))} as above it.",
            f"There is one chance in ten that it is below {as_percent(prior.quantile(0.1))}, and one in ten "
            f"that it is above {as_percent(prior.quantile(0.9))}.",
            f"Among {found.patients} patients, {found.expected_responders:.1f} are expected to respond, and "
            f"{fewest} to {most} do with probability {found.probability_of_those:.0%}.",
            f"It takes {patients_worth(prior)} patients of the trial to count as much as the belief does.",
        ]
    )
    yield Paragraph("If that is too sure, widen the interval or lower --probability. In a spec, write:")
    yield Code("{{interval: {interval}, probability: {probability}}}\n".format(**found.stated))
