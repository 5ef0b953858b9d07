"""A design carried over to the look at which data are analysed, and the looks before it."""

from functools import partial

from ...calibration import calibrate
from ...errors import InputError
from ...exact.lattice import Size
from ...loading.spec import build
from ...result import Result, plan_of
from ...spec.values import compounds, scalars
from ...spec.values.compounds import Schedule
from ...tasks.fixed_spec import pinned, written_size
from .adaptation import stands_for


def at_this_look(result: Result, size: Size, look: str | None, earlier: object) -> Result:
    """`look` is interim or final, and `earlier` is as `actual.interims` takes it. Either may be None."""
    if look is None and earlier is None:
        return result
    if "actual" in result.spec.unused:
        raise InputError(
            f"--look: {result.spec.design} cannot be carried over to other sizes. Analyse at its looks."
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
        before = list(result.spec.sizes_of(read))
    written = [written_size(each) for each in (*before, size)]
    actual = {"interims": written[:-1], "final": written[-1]} if final else {"interims": written}
    flags = {"actual": "--look" if earlier is None else "--earlier"}
    return calibrate(build(pinned(result).source.changed({"actual": actual}, flags)))


def _role(result: Result, size: Size) -> str:
    if all(look.size != size for look in result.looks):
        raise InputError("--earlier: this size is no planned look. Add --look interim or --look final.")
    return "final" if size == result.looks[-1].size else "interim"


def _as_planned(result: Result, size: Size, final: bool) -> list[Size]:
    """The design's interims below a size, less the planned one whose place an interim there takes."""
    below = [look.size for look in result.looks[:-1] if look.total < size.total]
    planned = [look.size for look in plan_of(result).looks]
    happened, own = result.spec.sizes_of(result.spec.actual.interims), stands_for(size.total, planned)
    return [each for each in below if final or each in happened or stands_for(each.total, planned) != own]
