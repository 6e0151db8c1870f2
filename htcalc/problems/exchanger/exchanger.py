"""Two streams and the way in which they meet."""

from typing import NamedTuple

from htcalc.engine.solution import Solution
from htcalc.engine.work import Work
from htcalc.problems.exchanger.isothermal import Isothermal, is_isothermal
from htcalc.problems.exchanger.layout import Layout, read_layout
from htcalc.problems.exchanger.side import Side
from htcalc.problems.exchanger.stream import Stream


class Exchanger(NamedTuple):
    hot: Stream | Isothermal
    cold: Stream | Isothermal
    layout: Layout

    @property
    def streams(self) -> tuple[Stream | Isothermal, Stream | Isothermal]:
        return self.hot, self.cold

    @property
    def changing(self) -> list[Stream]:
        """The streams whose temperature changes."""
        return [each for each in self.streams if isinstance(each, Stream)]

    @property
    def span(self) -> str:
        """The difference between the inlets, as a formula."""
        return f"({self.hot.inlet} - {self.cold.inlet})"

    @property
    def needs_factor(self) -> bool:
        """Whether the log mean needs an F. Beside a stream that keeps its temperature, all arrangements are alike."""
        return not self.layout.is_along_one_line and len(self.changing) == 2

    def has_temperatures(self, work: Work) -> bool:
        return all(each.inlet in work and each.outlet in work for each in self.streams)


def open_exchanger(work: Work, hot: Side, cold: Side) -> Exchanger:
    """Set what each stream's own inputs give."""

    def stream(side: Side, other: Side) -> Stream | Isothermal:
        if is_isothermal(work, side):
            return Isothermal(work, side)
        nearby = (work[each] for each in (other.t_in, other.t_out, other.t_sat) if work.has(each))
        return Stream(work, side, next(nearby, None))

    exchanger = Exchanger(stream(hot, cold), stream(cold, hot), read_layout(work))
    work.heading("Streams")
    for each in exchanger.streams:
        each.describe(work)
    return exchanger


def reopened(solution: Solution, hot: Side, cold: Side) -> tuple[Work, Exchanger]:
    """A solved case's sheet and exchanger again."""
    work = Work.of(solution)
    return work, open_exchanger(work, hot, cold)
