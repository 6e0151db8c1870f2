"""Solving like cases in one pass through their problem, which takes under half the time of one pass each."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from itertools import repeat
from typing import Any

from htcalc.base.lockstep import Party, PerRow, of_each_row
from htcalc.engine.problem import Inputs
from htcalc.engine.solution import Solution
from htcalc.studies.task import Task

# Fewer rows than this are quicker alone.
FEWEST = 16


def solve_together(task: Task, cases: Mapping[int, Inputs]) -> dict[int, Iterator[Solution]]:
    """For each case that could go with others, its party's solutions, in the order of the cases.

    The rest are to run alone: those that iterate or fail, and some that warn.
    """
    alike: dict[Hashable, list[int]] = {}
    for row, inputs in cases.items():
        alike.setdefault(_likeness(inputs), []).append(row)
    waiting: list[Sequence[int]] = list(alike.values())
    found: dict[int, Iterator[Solution]] = {}
    while waiting:
        party = Party(waiting.pop())
        if len(party.rows) < FEWEST:
            continue
        # Nothing is hidden: whatever stops the party, each of its rows then meets alone.
        with suppress(Exception):
            solution = task.run(_merged(party, [cases[row] for row in party.rows]), explain=False)
            found |= dict.fromkeys(party.rows, iter(_apart(solution)))
        waiting += party.left
    return found


def _likeness(inputs: Inputs) -> Hashable:
    """Only plain numbers may differ. One that carries an uncertainty or a name is like itself alone."""
    return tuple(inputs), *[
        None if type(value) is float else id(value) if isinstance(value, float) else value for value in inputs.values()
    ]


def _merged(party: Party, cases: Sequence[Inputs]) -> dict[str, Any]:
    columns = zip(*(inputs.values() for inputs in cases), strict=True)
    return {
        name: column[0] if column.count(column[0]) == len(column) else PerRow(party, column)
        for name, column in zip(cases[0], columns, strict=True)
    }


def _apart(value: Any) -> Iterable[Any]:
    """Each row's own copy of a solution, or of something in it."""
    if isinstance(value, Solution):
        # The variables are the problem's own, and too many to copy.
        return map(
            Solution,
            *(
                repeat(value.variables) if each.name == "variables" else _apart(getattr(value, each.name))
                for each in fields(Solution)
            ),
        )
    if isinstance(value, dict):
        if not _varies(value):
            return map(dict, repeat(value))
        return map(dict, map(zip, repeat(value), _items(value.values())))
    if isinstance(value, list):
        return map(list, _items(value) if value else repeat(()))
    if isinstance(value, tuple) and _varies(value):
        return map(getattr(value, "_make", tuple), _items(value))
    return of_each_row(value)


def _items(values: Iterable[Any]) -> Iterable[tuple[Any, ...]]:
    return zip(*map(_apart, values), strict=False)


def _varies(value: Any) -> bool:
    if isinstance(value, dict | tuple):
        return any(map(_varies, value.values() if isinstance(value, dict) else value))
    return isinstance(value, PerRow | Solution)
