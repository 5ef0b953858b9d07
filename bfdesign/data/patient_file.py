"""From a file, with the flags that say how to read it, to a table with one row per patient."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..common.wording import flag_name, listed
from ..spec.values import scalars
from . import redcap, repeats, selection
from .filters import Filter, Where, filters_of, kept_rows, listed_values, passing, written_filters
from .headings import Headings, Role, named_columns, squeezed
from .outcomes import Codes, Outcome
from .privacy import categories, heading_shown
from .reading import read_table
from .records import check_widths, records
from .roles import ARM, ORDER, OUTCOME, PATIENT, SECOND, TOXICITY
from .sheet import as_text, as_value, filled_cells
from .source import Provenance
from .table import Extract, flag_text

Values = str | float | Sequence[str | float] | None
_MOST_GUESSES = 3


@dataclass(frozen=True)
class PatientFile:
    """A path or a data frame, with the flags that say how to read it."""

    source: object
    columns: Sequence[str] | Mapping[str, str] = ()
    where: Where = ()
    sheet: str | None = None
    responses: Values = None
    non_responses: Values = None
    not_evaluable_values: Values = None
    pending_values: Values = None
    not_evaluable: str | None = None
    na: str | None = None
    control_arm: str | None = None
    dates: str | None = None

    @property
    def given(self) -> dict[str, object]:
        """The options that were given, by their names."""
        values = {name: value for name, value in vars(self).items() if name != "source" and value is not None}
        return {name: value for name, value in values.items() if value or name not in ("columns", "where")}

    def choice(self, name: str, *options: str) -> str | None:
        read, value = partial(scalars.choice, options=options), getattr(self, name)
        return None if value is None else scalars.flag_value(flag_name(name), read, value)

    @property
    def lists(self) -> dict[Outcome, list[str]]:
        written = {
            Outcome.YES: self.responses,
            Outcome.NO: self.non_responses,
            Outcome.NOT_EVALUABLE: self.not_evaluable_values,
            Outcome.PENDING: self.pending_values,
        }
        lists = {outcome: listed_values(values) for outcome, values in written.items() if values is not None}
        # After a stray comma, an empty value would turn every pending patient into something else.
        return {outcome: list(filter(None, values)) or values for outcome, values in lists.items()}

    def codes(self, endpoints: Sequence[Role], categories_respond: bool = True) -> dict[str, Codes]:
        """What each endpoint's values mean. The lists are for the first."""
        na = Outcome(written) if (written := self.choice("na", "pending", "not-evaluable")) else None
        main = Codes(self.lists, na, categories_respond and endpoints[0] is OUTCOME)
        return {role.name: Codes(na=na) for role in endpoints} | {endpoints[0].name: main}

    @property
    def named(self) -> dict[str, str]:
        return named_columns(
            self.columns, [role.name for role in (OUTCOME, SECOND, TOXICITY, ARM, ORDER, PATIENT)]
        )


def _guess_the_outcome(table: Extract) -> None:
    """Name the columns that may hold the outcome, with the flags that their values would need."""
    guesses, usual = [], Codes(categories_respond=True)
    for place, heading in enumerate(table.header):
        is_likely = any(word in squeezed(heading) for word in ("resp", "aval", "outcome", "result", "bor"))
        if is_likely and place not in table.places.values() and (values := categories(table, place)):
            lists = (
                ""
                if all(map(usual.meaning, values))
                else ", and list them in --responses and --non-responses"
            )
            flag = flag_text("--column", [heading_shown(table, place)], "outcome=")
            shown = listed(map(as_text, sorted(values, key=as_value)))
            guesses.append(
                f"the column {heading} has the values {shown}. If it is the outcome, add {flag}{lists}."
            )
    for guess in guesses[:_MOST_GUESSES]:
        table.add_fault(guess)


def _by_patient(
    whole: Extract,
    headings: Headings,
    filters: Sequence[Filter],
    file: PatientFile,
    endpoints: Sequence[Role],
) -> Extract:
    main, events = endpoints[0].name, redcap.event_columns(whole)
    if events:
        patient = redcap.patient_column(whole)
        headings = replace(headings, named={PATIENT.name: whole.header[patient]} | file.named)
        of_fields = [each for each in filters if each.place not in events]
        kept = redcap.rows_of_chosen_patients(whole, of_fields, patient)
    else:
        kept = passing(whole, filters)
    places = headings.places(whole, whole.only(kept))
    whole, codes = replace(whole, places=places), file.codes(endpoints)
    if main == OUTCOME.name and main not in {*places, *file.named}:
        _guess_the_outcome(whole.only(kept))
    if events and PATIENT.name in places:
        if main not in places:
            whole.refuse_if_faulty()
        return selection.of_a_redcap_export(whole, filters, main, codes)
    if events:
        kept = sorted({*kept} & {*passing(whole, [each for each in filters if each.place in events])})
    is_labelled = bool(places.keys() - {role.name for role in endpoints})
    table = records(kept_rows(whole, filters, kept), main, is_labelled)
    if PATIENT.name in places:
        repeats.check_each_once(table, whole)
    elif PATIENT.name not in {*file.named, *table.unplaced}:
        repeats.check_without_identifiers(table, whole)
    if table.faults or not filters:
        return table
    return selection.of_a_list(table, whole, filters, main, codes)


def patient_table(
    file: PatientFile, endpoints: Sequence[Role], needs_order: bool, endpoint_names: Sequence[str]
) -> tuple[Extract, Provenance]:
    """The table, with any faults noted in it. The first endpoint must have a column."""
    own_names = dict(zip((OUTCOME.name, SECOND.name), endpoint_names, strict=False))
    headings = Headings([*endpoints, ARM, *[ORDER] * needs_order, PATIENT], file.named, own_names)
    whole, source = read_table(file.source, headings, file.sheet)
    filters = filters_of(whole, file.where)
    if filters:  # A row that is shifted would be left out unseen. A lone cell is only a note.
        rows = [
            index
            for index, row in enumerate(whole.rows)
            if len(row) != len(whole.header) and filled_cells(row)[1:]
        ]
        check_widths(whole, rows, max(each.place for each in filters))
    table = _by_patient(whole, headings, filters, file, endpoints)
    table = replace(table, span=range(whole.numbers[0], whole.numbers[-1] + 1))
    options = {name: value for name, value in file.given.items() if name != "columns"}
    options |= {
        name: listed_values(options[name]) for name in options if name.endswith(("responses", "values"))
    }
    options |= {"where": written_filters(replace(whole, places=table.places), filters)} if filters else {}
    return table, replace(source, columns=table.headings, options=options)
