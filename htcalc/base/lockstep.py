"""Running code that is written for one number on the numbers of many rows at once.

Each row meets the same float operations, in the same order, as it would alone. Only the Python around them is shared.
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import compress, repeat
from typing import Any, NoReturn, TypeVar, cast

Result = TypeVar("Result")


class OutOfStepError(Exception):
    """The rows cannot do this together. It is no ArithmeticError, which code would catch and hold against them all."""


class Party:
    """The rows that have taken the same branches so far, and the groups that were `left` at a branch."""

    def __init__(self, rows: Sequence[int]) -> None:
        self.rows = rows
        self.left: list[Sequence[int]] = []

    def apply(self, function: Callable[..., Any], *operands: Any) -> "PerRow":
        try:
            return PerRow(self, list(map(function, *map(of_each_row, operands))))
        except Exception as error:
            raise OutOfStepError from error

    def branch(self, conditions: Sequence[Any]) -> bool:
        """The way that most of the rows go."""
        if all(conditions):
            return True
        if not any(conditions):
            return False
        ayes, noes = list(compress(self.rows, conditions)), list(compress(self.rows, map(operator.not_, conditions)))
        self.rows, fewer = (ayes, noes) if len(ayes) >= len(noes) else (noes, ayes)
        self.left.append(fewer)
        return self.rows is ayes


def _method(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda own, *other: own.party.apply(function, own, *other)


def _reflected(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda own, other: own.party.apply(function, other, own)


class PerRow:
    """Stands for a float, and holds one for each row of its party. An `if` on it keeps the rows that agree."""

    __slots__ = ("_numbers", "_rows", "party")

    def __init__(self, party: Party, numbers: Sequence[Any]) -> None:
        self.party, self._rows, self._numbers = party, party.rows, numbers

    def numbers(self) -> Sequence[Any]:
        """Those of the rows that are still in the party."""
        if self._rows is not (rows := self.party.rows):
            self._numbers = list(compress(self._numbers, map(set(rows).__contains__, self._rows)))
            self._rows = rows
        return self._numbers

    def __bool__(self) -> bool:
        return self.party.branch(self.numbers())

    __neg__, __abs__ = _method(operator.neg), _method(abs)
    __add__, __radd__ = _method(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _method(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _method(operator.mul), _reflected(operator.mul)
    __truediv__, __rtruediv__ = _method(operator.truediv), _reflected(operator.truediv)
    __pow__, __rpow__ = _method(operator.pow), _reflected(operator.pow)
    __lt__, __le__ = _method(operator.lt), _method(operator.le)
    __gt__, __ge__ = _method(operator.gt), _method(operator.ge)
    __eq__, __ne__ = _method(operator.eq), _method(operator.ne)

    def _refuse(self, *_: object) -> NoReturn:
        raise OutOfStepError

    # Each would let one value stand for all the rows: in a function of `math`, a message or the key of a cache.
    __float__ = __index__ = __round__ = __hash__ = __format__ = __repr__ = _refuse


def of_each_row(value: Any) -> Iterable[Any]:
    """Endless, for a value that the rows share."""
    return value.numbers() if isinstance(value, PerRow) else repeat(value)


def called(function: Callable[..., Result], *operands: Any) -> Result:
    """Row by row if an operand is a PerRow. The function may word a message, but must not return None for some rows."""
    party = next((each.party for each in operands if isinstance(each, PerRow)), None)
    return cast(Result, party.apply(function, *operands)) if party else function(*operands)


def row_by_row(function: Callable[[float], float]) -> Callable[[Any], Any]:
    """A function of a float, made to take a PerRow too."""
    return lambda x: x.party.apply(function, x) if isinstance(x, PerRow) else function(x)


def power(base: float, exponent: float) -> float:
    """math.pow, which raises where ** would return a complex number."""
    try:
        return math.pow(base, exponent)
    except OutOfStepError:
        return called(math.pow, base, exponent)


def looked_up(look_up: Callable[[float], dict[str, float]], key: float) -> dict[str, Any]:
    """A look-up for each row, so that the rows do not part at every line of its table."""
    if not isinstance(key, PerRow):
        return look_up(key)
    found = key.party.apply(look_up, key).numbers()
    if len(set(map(tuple, found))) > 1:
        raise OutOfStepError
    columns = zip(*map(dict.values, found), strict=True)
    return {name: PerRow(key.party, column) for name, column in zip(found[0], columns, strict=True)}


sqrt, cbrt, exp, log = row_by_row(math.sqrt), row_by_row(math.cbrt), row_by_row(math.exp), row_by_row(math.log)
