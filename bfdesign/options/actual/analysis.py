"""The flags --look and --earlier of `analyze`, which adapt a design to the sample sizes of the data."""

from collections.abc import Iterator
from functools import partial

from ...adaptation.departure import (
    ADAPTED,
    Departure,
    assumed_in_words,
    departure_of,
    far_from_the_plan,
    lost_power,
)
from ...adaptation.error_rates import error_rates
from ...adaptation.sizes import corresponding_interim
from ...calibration import calibrate
from ...common.blocks import Block
from ...errors import InputError
from ...exact.lattice import Size
from ...loading.spec import build
from ...result.model import Result, has_departed, plan_of
from ...result.to_trial import trial_of
from ...spec.values import compounds, scalars
from ...spec.values.compounds import Schedule
from ...tasks.analysis import Analysis
from ...tasks.fixed_spec import pinned, written_size
from ...tasks.request import Request
from ..parts import Analysing
from . import words


def _at_this_look(result: Result, size: Size, look: str | None, earlier: object) -> Result:
    """The adapted design. `look` is interim or final, and `earlier` is as `actual.interims` takes it."""
    if look is None and earlier is None:
        return result
    if "actual" in result.spec.unused:
        raise InputError(
            f"--look: {result.spec.design} cannot be adapted to other sample sizes. "
            "Analyse at its planned looks."
        )
    if look is None:
        look = _role(result, size)
    final = (
        scalars.flag_value("--look", partial(scalars.choice, options=("interim", "final")), look) == "final"
    )
    if earlier is None:
        before = _as_planned(result, size, final)
    else:
        read = scalars.flag_value("--earlier", compounds.interims, earlier)
        if isinstance(read, Schedule) and not read.last:
            raise InputError("--earlier: lacks last. Add the size of the last look before this one.")
        looks = read.totals(read.last or 0) if isinstance(read, Schedule) else read
        share = result.spec.final_control_share
        before = [each if isinstance(each, Size) else Size.split(each, share) for each in looks]
    written = [written_size(each) for each in (*before, size)]
    actual = {"interims": written[:-1], "final": written[-1]} if final else {"interims": written}
    if final and earlier is None and result.spec.actual.interims is None:
        del actual["interims"]  # They are only assumed, and the output says so.
    flags = {"actual": "--look" if earlier is None else "--earlier"}
    return calibrate(build(pinned(result).source.changed({"actual": actual}, flags)))


def _role(result: Result, size: Size) -> str:
    if all(look.size != size for look in result.looks):
        raise InputError("--earlier: this size is no planned look. Add --look interim or --look final.")
    return "final" if size == result.looks[-1].size else "interim"


def _as_planned(result: Result, size: Size, final: bool) -> list[Size]:
    """The design's interims below a size, except the planned one that an interim there replaces."""
    below = [look.size for look in result.looks[:-1] if look.total < size.total]
    planned = [look.size for look in plan_of(result).looks]
    happened, own = (
        result.spec.sizes_of(result.spec.actual.interims),
        corresponding_interim(size.total, planned),
    )
    return [
        each
        for each in below
        if final or each in happened or corresponding_interim(each.total, planned) != own
    ]


def _assumed(departure: Departure, look: int, request: Request) -> Iterator[str]:
    """A warning for the planned looks before this one, unless they are known to have taken place."""
    is_silent = request.flags.get("look") == "interim" and request.flags.get("earlier") is None
    earlier = [each for each in departure.actual[: look - 1] if each in departure.planned]
    if assumed := earlier if is_silent or departure.assumed_interims else []:
        yield f"{assumed_in_words(assumed)} Otherwise give --earlier with the sizes, or none."


class _Analysing(Analysing):
    def check(self, result: Result | None, request: Request) -> None:
        if not result and request.places_the_data:
            raise InputError("--look and --earlier place the data in a design. Give its spec or result too.")

    def prepare(self, result: Result, request: Request, size: Size) -> Result:
        return _at_this_look(result, size, request.flags.get("look"), request.flags.get("earlier"))

    def amend(self, found: Analysis, result: Result, request: Request) -> Analysis:
        if found.look and (departure := departure_of(result)):
            assumptions = [*_assumed(departure, found.look, request), *far_from_the_plan(departure)]
            found.warnings[:0] = [
                ADAPTED,
                *assumptions,
                *(lost_power(departure) if trial_of(result).response else ()),
            ]
            found.error_rates = error_rates(result)
        return found

    def blocks(self, result: Result, found: Analysis) -> Iterator[Block]:
        if has_departed(result):
            yield words.looks(result)
        if found.error_rates:
            yield from words.beside_the_plan(result, found.error_rates)


PART = _Analysing()
