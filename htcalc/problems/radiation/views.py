"""An enclosure's view factors, completed from those that are given by reciprocity and summation.

Each pair is kept as its exchange area, A_i F_ij, which is the same both ways. So energy is conserved even where
the given factors are rounded.
"""

from collections.abc import Iterator, Mapping, Sequence

from htcalc.base.errors import InputError

# Surfaces count from 1.
SURROUNDINGS = 0
# Factors that are read from charts, or rounded, may miss a sum or each other by this much.
_SUM_SLACK, _RECIPROCITY_SLACK = 0.02, 0.05
_ROUNDING = 1e-12


class Views:
    """`given` are the factors by (from, to). What is left of a view goes to the surroundings if `is_open`, and
    otherwise to the surface itself. `exchange[i][j]` is A_i F_ij, for each j that i is known to see."""

    def __init__(self, areas: Sequence[float], given: Mapping[tuple[int, int], float], *, is_open: bool) -> None:
        self.areas = dict(enumerate(areas, 1))
        self.exchange: dict[int, dict[int, float]] = {i: {} for i in self.areas}
        self._rules: dict[tuple[int, int], str] = {}
        # Of two that are given both ways, the smaller surface's is the larger factor, and has the more digits.
        for (i, j), factor in sorted(given.items(), key=lambda each: self.areas[each[0][0]]):
            self._give(i, j, factor)
        if not is_open:
            self._sum_up()
        for i in self.areas:
            self._close(i, SURROUNDINGS if is_open else i)

    def factors(self) -> Iterator[tuple[int, int, float, str]]:
        """From, to, the factor, and the rule that gave it."""
        for i, row in self.exchange.items():
            for j in sorted(row, key=lambda j: (j == SURROUNDINGS, j)):
                yield i, j, row[j] / self.areas[i], self._rules[i, j]

    def _set(self, i: int, j: int, exchange: float, rule: str) -> None:
        if j != SURROUNDINGS:
            self.exchange[j][i], self._rules[j, i] = exchange, "reciprocity"
        self.exchange[i][j], self._rules[i, j] = exchange, rule

    def _left(self, i: int) -> float:
        return self.areas[i] - sum(self.exchange[i].values())

    def _has_view_left(self, i: int) -> bool:
        return self._left(i) > _ROUNDING * self.areas[i]

    def _unknown(self, i: int) -> set[int]:
        """Those that it may yet see."""
        if not self._has_view_left(i):
            return set()
        return {j for j in self.areas if j not in self.exchange[i] and self._has_view_left(j)}

    def _give(self, i: int, j: int, factor: float) -> None:
        exchange, known = self.areas[i] * factor, self.exchange[i].get(j)
        if known is None:
            self._set(i, j, exchange, "given")
        elif abs(exchange - known) > _RECIPROCITY_SLACK * max(exchange, known):
            raise InputError(
                f"--view {i},{j}={factor:g} contradicts --view {j},{i}={known / self.areas[j]:g}: by reciprocity,"
                f" A{i} F{i},{j} = A{j} F{j},{i}, it is {known / self.areas[i]:.4g}. Check the areas, or drop one."
            )

    def _sum_up(self) -> None:
        """Where a surface's view of itself is given, what is left must go to the others."""
        bound = [i for i, row in self.exchange.items() if i in row]
        for _ in bound:
            for i in bound:
                if len(unknown := self._unknown(i)) == 1:
                    self._set(i, unknown.pop(), self._left(i), "summation")
        loose = [i for i in bound if self._unknown(i)]
        if len(loose) == 3 and all(self._unknown(i) == {*loose} - {i} for i in loose):
            left = {i: self._left(i) for i in loose}
            for i, j, k in (loose, loose[1:] + loose[:1], loose[2:] + loose[:2]):
                self._set(i, j, max(0.0, (left[i] + left[j] - left[k]) / 2), "summation, of three at once")

    def _close(self, i: int, rest: int) -> None:
        share, row = self._left(i) / self.areas[i], self.exchange[i]
        if share < -_SUM_SLACK or (share > _SUM_SLACK and rest in row):
            terms = ", ".join(f"{row[j] / self.areas[i]:.4g} to {j} ({self._rules[i, j]})" for j in sorted(row))
            fix = "Check each --view and the areas" if share < 0 else "Add a --view for the rest, or --t-surroundings"
            raise InputError(f"The view factors from surface {i} add up to {1 - share:.4g}, not 1: {terms}. {fix}.")
        if share > _ROUNDING and rest not in row:
            self._set(i, rest, self._left(i), "summation")
