"""Many cases, through the same code as a single one."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from htcalc.base.errors import HtcalcError
from htcalc.engine.problem import Inputs
from htcalc.engine.solution import Solution
from htcalc.studies.batch.cases import Case
from htcalc.studies.sweep import Axis, grid
from htcalc.studies.task import Task
from htcalc.studies.together import FEWEST, solve_together

_NO_SWEEP: tuple[Inputs] = ({},)
_PAUSE_CHUNKS = 8


class Row(NamedTuple):
    """One case of many. It has a `solution` or an `error`; `line` is its place in the batch file."""

    inputs: Inputs
    solution: Solution | None
    error: str = ""
    line: int | None = None
    others: dict[str, Any] = {}


def points(shared: Inputs, axes: Sequence[Axis] = (), cases: Iterable[Case] | None = None) -> Iterator[Case]:
    """Each case at each point of the grid. `shared` fills in what a case lacks."""
    for line, own, others, fault, cautions in [Case(None, {}, {})] if cases is None else cases:
        for swept in grid(axes) if axes else _NO_SWEEP:
            yield Case(line, {**shared, **own, **swept}, others, fault, cautions)


class Solver:
    """Answers the cases of one run, a chunk at a time."""

    def __init__(self, task: Task) -> None:
        self._task, self._chunks_alone = task, 0

    def rows(self, cases: Sequence[Case]) -> Iterator[Row]:
        together = self._together(cases)
        for index, (line, inputs, others, fault, cautions) in enumerate(cases):
            if fault:
                yield Row(inputs, None, fault, line, others)
                continue
            try:
                solution = next(together[index]) if index in together else self._task.run(inputs, explain=False)
            except HtcalcError as error:
                yield Row(inputs, None, str(error), line, others)
            else:
                solution.warnings += cautions
                yield Row(inputs, solution, "", line, others)

    def _together(self, cases: Sequence[Case]) -> dict[int, Iterator[Solution]]:
        if self._task.goal or len(cases) < FEWEST:
            return {}
        if self._chunks_alone:
            self._chunks_alone -= 1
            return {}
        found = solve_together(self._task, {index: case.inputs for index, case in enumerate(cases) if not case.fault})
        # An attempt that fails is time lost, and the next chunk is likely to be much the same.
        self._chunks_alone = 0 if 3 * len(found) > len(cases) else _PAUSE_CHUNKS
        return found
