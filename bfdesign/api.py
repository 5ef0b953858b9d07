"""What a notebook or a script does with a design. The commands share the steps behind it."""

import json
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .calibration import with_dropout
from .common.blocks import Block, Heading, Paragraph
from .common.strict_json import dumps, rounded
from .errors import InputError
from .loading.inputs import spec_of
from .output.terminal import summary as summary_words
from .output.terminal.analysis import analysis
from .result import Result
from .spec import limits
from .spec.models import Spec
from .spec.values import scalars
from .tasks import audit
from .tasks.analysis.as_json import Analysis, as_json
from .tasks.analysis.request import READING, Request, cutoff_of, strata_of
from .tasks.analysis.standing import Standing
from .tasks.analysis.subject import Subject, fixed_basket, standing_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .data.patient_file import Values
    from .output.documents.protocol import TextSection
    from .output.render.word_template import Template
    from .tasks.analysis.planned_reading import ListRead

Location = str | os.PathLike[str]
# The counts of one group, or a list with those of each.
Data = str | Sequence[int] | Sequence[str | Sequence[int]] | None


class Summary:
    """Text with `str`, and tables in a notebook."""

    def __init__(self, blocks: Iterable[Block], warnings: Sequence[str]) -> None:
        self.blocks, self._warnings = list(blocks), warnings

    def _shown(self) -> list[Block]:
        return [*self.blocks, *(Paragraph(f"Warning: {warning}") for warning in self._warnings)]

    def __repr__(self) -> str:
        from .output.render.terminal import as_text

        return as_text(self._shown()).rstrip()

    def _repr_html_(self) -> str:
        from .output.render.markup import as_html_fragment

        return as_html_fragment(
            [replace(each, level=4) if isinstance(each, Heading) else each for each in self._shown()]
        )


class Findings(Summary, Analysis):
    """An analysis: the keys of its JSON as attributes, and its text as a summary has it."""

    def __init__(
        self, found: Analysis, blocks: Iterable[Block], documents: Callable[[], dict[str, bytes]]
    ) -> None:
        self._found = found
        self._documents = documents
        Analysis.__init__(self, **vars(found))
        Summary.__init__(self, blocks, found.warnings)

    def to_dict(self) -> dict[str, Any]:
        """What `bfdesign analyze --json` prints."""
        data: dict[str, Any] = json.loads(dumps(self._found))
        return data

    @cached_property
    def files(self) -> dict[str, bytes]:
        """The content of each file of `bfdesign analyze --out`, by its name."""
        return {"analysis.json": dumps(self.to_dict()).encode()} | self._documents()


def _template(path: Location | None) -> "Template | None":
    if path is None:
        return None
    from .output.render.word_template import read_template

    return read_template(path)


def _analysis_files(
    standing: Standing, request: Request, plot_format: str | None, template: "Template | None"
) -> dict[str, bytes]:
    from .output.documents.files import analysis_files

    if request.has_ended and standing.progress != "ended":
        raise InputError(
            "--ended: the rule has not stopped this trial, or outcomes are still pending. Wait for them, or "
            "if the trial was cut short for another reason, give --look final in place of --ended."
        )
    return analysis_files(standing, plot_format, template)


def _write(out: Location | None, files: Mapping[str, bytes], command: str, spec: Spec | None = None) -> None:
    from .output.render.files import write_run

    for warning in write_run(Path(out), files, command, spec) if out is not None else ():
        warnings.warn(warning, stacklevel=3)


def run_analysis(
    subject: Subject,
    request: Request,
    read: "ListRead | None",
    plot_format: str | None,
    template: Location | None,
) -> Findings:
    """Analyse the request's counts, or the patient list that was `read`, and put that in words."""
    if read:  # Only a file needs the readers.
        from .output.terminal.files_read import confirmation, patients_read
        from .tasks.analysis.planned_reading import standing_of_a_list

        standing, followed = standing_of_a_list(subject, request, read)
        found = Paragraph(" ".join(patients_read(followed.patients, bool(followed.courses[0].stages))))
        blocks = [found, *analysis(standing, request.full)]
        if subject.trial and read.is_guessed:
            blocks += confirmation(read.section)
    else:
        standing = standing_of(subject, request)
        blocks = list(analysis(standing, request.full))
    documents = partial(_analysis_files, standing, request, plot_format, _template(template))
    return Findings(as_json(standing), blocks, documents)


@dataclass(frozen=True)
class Report:
    """A protocol's section on the sample size.

    `sections` is its text by heading, and `paragraphs` the same without headings. `enrol` is the number of
    patients to enrol, allowing for dropout. `review` answers a reviewer's questions about the priors, and
    `amendment` has the changes from an earlier design. `files` has each file's content by its name.
    A notebook displays the whole document.
    """

    paragraphs: list[str]
    enrol: dict[str, int]
    files: dict[str, bytes] = field(repr=False)
    sections: "Sequence[TextSection]" = field(default=(), repr=False)
    review: dict[str, Any] | None = field(default=None, repr=False)
    amendment: dict[str, Any] | None = field(default=None, repr=False)

    def _repr_html_(self) -> str:
        from .output.render.markup import body_of

        return body_of(self.files["report.html"])


def _result(
    design: Spec | Result, check: Callable[[Spec | Result, str], Result] = audit.result_for
) -> Result:
    if not isinstance(design, Spec | Result):
        raise TypeError("This takes a Spec or a Result. Get one from load_spec, calibrate or load_result.")
    return check(design, "The result")


def _with_looks(result: Result) -> Result:
    if not result.looks:
        raise InputError(f"There is no design to work on. {result.reason and result.reason.message}")
    return result


def summary(design: Spec | Result, *, full: bool = False) -> Summary:
    """What `bfdesign calibrate` prints."""
    result = _result(design)
    return Summary(summary_words.summary(result, full), result.warnings)


def plots(design: Spec | Result) -> "dict[str, Figure]":
    """The plots of `bfdesign calibrate`, by the names of its files without their suffix."""
    from .output.plots import design_plots

    return {plot.name: plot.figure for plot in design_plots(_result(design, audit.verified))}


def _written(data: object) -> list[str]:
    """Counts as the flags have them: one text like 4/17 for each group."""
    if data is None:
        return []
    if isinstance(data, str) or not isinstance(data, Iterable):
        return [str(data)]
    parts = list(data)
    if all("/" in part if isinstance(part, str) else isinstance(part, Iterable) for part in parts):
        return [text for part in parts for text in _written(part)]
    return ["/".join(map(str, parts))]


def analyze(
    design: Spec | Result,
    *,
    responders: Data = None,
    control: Data = None,
    treatment: Data = None,
    toxicities: Data = None,
    look: str | None = None,
    earlier: Sequence[int | Mapping[str, int]] | str | None = None,
    level: float | None = None,
    interval: str | None = None,
    data: object = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, object] | None = None,
    responses: "Values" = None,
    non_responses: "Values" = None,
    not_evaluable_values: "Values" = None,
    pending_values: "Values" = None,
    not_evaluable: str | None = None,
    na: str | None = None,
    control_arm: str | None = None,
    sheet: str | None = None,
    dates: str | None = None,
    full: bool = False,
    out: Location | None = None,
    plots: bool = True,
    plot_format: str = "png",
    template: Location | None = None,
    ended: bool = False,
    strata: str | Sequence[str] | None = None,
    cutoff: str | None = None,
) -> Findings:
    """Analyse counts, each given as (responders, patients) or "4/17", and give the design's decision.

    With several treatments or cohorts, give a list with the counts of each. Or give `data`: a patient list,
    as a path or a data frame. The arguments after it say how to read it, as the command's flags do. With
    `out`, the committee's report or the results are written into that folder. After an early stop they are
    the results only if the trial has `ended`.
    """
    given = dict(locals())
    spec = spec_of(design)
    subject = (fixed_basket(spec) if isinstance(spec, Spec) else None) or Subject.of(
        _with_looks(_result(design))
    )
    before = earlier if earlier is None or isinstance(earlier, str) else list(earlier)
    request = Request(
        control=_written(control),
        treatment=_written(treatment),
        responders=_written(responders),
        toxicities=_written(toxicities),
        look=look,
        earlier=before,
        level=level,
        interval=interval,
        strata=strata_of(strata),
        cutoff=cutoff_of(cutoff),
        full=full,
        has_ended=ended,
    )
    kind = scalars.plot_format(plot_format)
    read = None
    if data is not None or any(given[name] for name in READING):
        from .tasks.analysis.planned_reading import ListRead

        read = ListRead.of(subject, data, {name: given[name] for name in READING if given[name] is not None})
    found = run_analysis(subject, request, read, kind if plots else None, template)
    if out is not None:
        _write(out, found.files, "analyze", subject.spec)
    return found


def _has_amendments(design: Spec | Result | None) -> bool:
    spec = design.spec if isinstance(design, Result) else design
    return isinstance(spec, Spec) and bool(spec.amendments)


def _check_against_amendments(
    design: Spec | Result, amends: Spec | Result | None, reason: str | None, dropout: float | str | None
) -> None:
    """A spec with amendments is the trial's whole record, which no flag may contradict."""
    if _has_amendments(amends) and not _has_amendments(design):
        raise InputError(
            "--amends: the earlier design has amendments, so its trial is running. Add this change to its "
            "amendments, and run report on that spec without --amends."
        )
    if not _has_amendments(design):
        return
    if amends is not None:
        raise InputError(
            "--amends: is for a trial with no outcomes yet, and this spec has amendments. Leave it out: the "
            "last of them is written anyway."
        )
    if reason is not None:
        raise InputError("--reason: this spec's amendments have their own reasons. Change the reason there.")
    if dropout is not None:
        raise InputError(
            "--dropout: the dropout of an amended trial is part of its record. Leave the flag out, and give "
            "dropout in the last amendment."
        )


def report(
    design: Spec | Result,
    out: Location | None = None,
    *,
    dropout: float | str | None = None,
    plots: bool = True,
    plot_format: str = "png",
    template: Location | None = None,
    amends: Spec | Result | None = None,
    reason: str | None = None,
) -> Report:
    """The protocol's section on the sample size. With `out`, its files are also written into that folder.

    With `amends`, the earlier design, there is an amendment too, which quotes the `reason`. A spec with
    `amendments` takes neither: the section is as amended, and the amendment is its last.
    """
    from .output.documents.amendment import amendment
    from .output.documents.amendment.running import running_amendment
    from .output.documents.files import report_files
    from .output.documents.protocol import protocol_text
    from .output.documents.protocol.prior_tables import decides_by_a_prior
    from .output.render.document import files_of
    from .tasks.amendment import amendment_of, last_amendment
    from .tasks.review import review_of

    _check_against_amendments(design, amends, reason, dropout)
    if reason is not None and amends is None:
        raise InputError("--reason: is that of an amendment. Name the earlier design with --amends.")
    reason = reason and scalars.flag_value(
        "--reason", partial(scalars.text, most=limits.REASON_LENGTH), reason
    )
    share = None if dropout is None else scalars.flag_value("--dropout", scalars.dropout_share, dropout)
    kind = scalars.plot_format(plot_format)
    style = _template(template)
    planned = _with_looks(_result(design, audit.verified))
    result = planned if share is None else with_dropout(planned, share)
    text = protocol_text(result, has_flow=plots)
    review = review_of(result) if decides_by_a_prior(result) else None
    files = report_files(result, text, review, kind if plots else None, style)
    changes = None
    if amends is not None:
        old = _with_looks(_result(amends, audit.verified))
        changes = amendment_of(old, result)
        files |= files_of("amendment", amendment(old, result, changes, reason), style)
    elif result.amendments:
        last = last_amendment(result)
        changes = last.found
        files |= files_of("amendment", running_amendment(result, last), style)
    _write(out, files, "report", planned.spec)
    paragraphs = [paragraph for section in text for paragraph in section.paragraphs]
    assert result.enrol
    return Report(
        paragraphs,
        result.enrol.model_dump(),
        files,
        text,
        *(json.loads(dumps(each)) for each in (review, changes)),
    )


class Suggestions(Summary):
    """The designs that answer a question.

    `designs`, `detectable` and `attainable_power` are as in the JSON. `results` has each design's result, and
    `files` each file's content, by name.
    """

    def __init__(self, values: Mapping[str, object], folder: Path, plot_format: str | None) -> None:
        from .output.terminal.suggestion import suggestion
        from .tasks import suggestion as task
        from .tasks.question import read_question

        found = task.suggest(read_question(values))
        self.results = {row.name: row.result for row in found.rows}
        self.designs, self.notes = [row.written(folder) for row in found.rows], found.notes
        self.detectable = found.detectable
        self.attainable_power = rounded(found.attained.power) if found.attained else None
        self.files = {f"{row.name}.yaml": row.text.encode() for row in found.rows}
        self.files["suggest.json"] = dumps(self.to_dict()).encode()
        if plot_format and found.rows:
            from .output.plots.suggestion import sizes_plot

            self.files |= sizes_plot(found).file(plot_format)
        super().__init__(suggestion(found), ())

    def to_dict(self) -> dict[str, Any]:
        """What `bfdesign suggest --json` prints."""
        return {
            "designs": self.designs,
            "detectable": self.detectable,
            "attainable_power": self.attainable_power,
            "notes": self.notes,
        }


def suggest(
    *,
    alpha: float | str,
    power: float | str,
    p0: float | str | None = None,
    p1: float | str | None = None,
    rate_control: float | str | None = None,
    rate_treatment: float | str | None = None,
    two_sided: bool | None = None,
    margin: float | str | None = None,
    lower_is_better: bool = False,
    treatments: int | None = None,
    allocation: Mapping[str, float] | None = None,
    n_max: int | None = None,
    accrual: float | None = None,
    follow_up: float | None = None,
    out: str | os.PathLike[str] | None = None,
    plots: bool = True,
) -> Suggestions:
    """Calibrate the designs that answer a question. With `out`, their specs are written into that folder.

    Give `p0` and `p1` for one arm, or the two rates and `two_sided` for two. With `n_max` and no rate to hope
    for, they are the designs for the smallest effect that so many patients can detect.
    """
    found = Suggestions(dict(locals()), Path(out or ""), "png" if plots else None)
    _write(out, found.files, "suggest")
    return found
