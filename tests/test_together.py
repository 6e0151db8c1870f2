"""Rows that are solved together get what each gets alone."""

import math
import random

import pytest
from strategies import EXAMPLES, PROBLEMS

from htcalc.base.errors import HtcalcError
from htcalc.base.lockstep import OutOfStepError, Party, PerRow, looked_up, power, sqrt
from htcalc.problems import find_problem
from htcalc.studies.batch.cases import Case
from htcalc.studies.rows import Solver
from htcalc.studies.task import Task
from htcalc.studies.together import FEWEST, solve_together
from htcalc.units import kinds
from htcalc.units.annotated import Named, Uncertain

PLATE = Task(find_problem("forced plate"))
AIR = {"velocity": 5.0, "length": 1.0, "t_surface": 350.0, "t_fluid": 300.0}


def per_row(*numbers):
    return PerRow(Party(range(len(numbers))), numbers)


def alone(task, inputs):
    try:
        return task.run(inputs, explain=False), ""
    except HtcalcError as error:
        return None, str(error)


def assert_same(together, single):
    # From Python 3.12, `sum` rounds plain floats more finely than it does anything else.
    assert together.numbers == pytest.approx(single.numbers, rel=1e-12, abs=0)
    assert together.uncertainty == pytest.approx(single.uncertainty, rel=1e-6, abs=0)
    for name in ("given", "warnings", "selections", "headlines", "steps"):
        assert getattr(together, name) == getattr(single, name), name
    assert together.parts.keys() == single.parts.keys()
    for name, part in single.parts.items():
        assert_same(together.parts[name], part)


def assert_rows_are_single_cases(task, cases):
    rows = list(Solver(task).rows([Case(None, inputs, {}) for inputs in cases]))
    for row, inputs in zip(rows, cases, strict=True):
        single, error = alone(task, inputs)
        assert row.error == error
        if single:
            assert_same(row.solution, single)
    return rows


def test_arithmetic_is_that_of_each_row():
    def law(x):
        return -abs(1 - x) / 3 + 2 / x * sqrt(x) - 2**x + power(x, 0.3) * (x - 0.1) ** 2

    assert law(per_row(0.5, 2.0, 7.0)).numbers() == [law(0.5), law(2.0), law(7.0)]


def test_a_branch_keeps_the_majority_and_leaves_the_rest():
    x = per_row(1.0, 9.0, 2.0, 3.0, 8.0)
    earlier = x * 10
    assert not x > 5
    assert x > 1
    assert ((earlier + x).numbers(), x.party.rows, x.party.left) == ([22.0, 33.0], [2, 3], [[1, 4], [0]])


@pytest.mark.parametrize("single", [float, int, round, hash, str, repr, "{:.3g}".format, math.log, lambda x: 1 / x])
def test_no_row_speaks_for_the_others(single):
    with pytest.raises(OutOfStepError):
        single(per_row(1.0, 0.0))


def test_rows_that_find_different_properties_do_not_go_together():
    with pytest.raises(OutOfStepError):
        looked_up(lambda t: {"k": t} if t > 1 else {"mu": t}, per_row(1.0, 2.0))


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.command)
def test_every_example_gives_its_single_answers(problem):
    draw = random.Random(1)

    def moved(declared, value):
        if type(value) is not float or declared.whole or declared.own_name == "pressure":
            return value
        return value + draw.uniform(-5, 5) if declared.kind is kinds.TEMPERATURE else value * draw.uniform(0.7, 1)

    for example in EXAMPLES[problem.command]:
        cases = [
            {name: moved(problem.declared[name], value) for name, value in example.items()} for _ in range(2 * FEWEST)
        ]
        for row, solutions in sorted(solve_together(Task(problem), dict(enumerate(cases))).items()):
            assert_same(next(solutions), problem.run(cases[row], explain=False))


@pytest.mark.parametrize("fluid", ["air", "water"])
def test_plates_go_together_in_each_regime(fluid):
    cases = {row: AIR | {"fluid": fluid, "velocity": 6 + row / 10, "t_surface": 305 + row / 99} for row in range(99)}
    assert solve_together(PLATE, cases).keys() == cases.keys()


@pytest.mark.parametrize(("slowest", "code"), [(0.5, "mixed-convection"), (8000.0, "out-of-range")])
def test_rows_that_break_a_limit_go_together_with_their_own_figures(slowest, code):
    still = {"nu": 1.6e-5, "k": 0.026, "Pr": 0.7, "beta": 3e-3}
    cases = [AIR | still | {"velocity": slowest * (1 + row / 99)} for row in range(99)]
    assert len(solve_together(PLATE, dict(enumerate(cases)))) == len(cases)
    warnings = {caution for row in assert_rows_are_single_cases(PLATE, cases) for caution in row.solution.warnings}
    assert [caution.code for caution in warnings] == [code] * len(cases)


@pytest.mark.parametrize("strict", [False, True])
def test_warnings_and_errors_stay_with_their_rows(strict):
    draw = random.Random(2)
    cases = [
        AIR
        | {"fluid": draw.choice(["air", "water"]), "velocity": 10 ** draw.uniform(-1, 2.5)}
        | {"t_fluid": draw.uniform(265, 330), "t_surface": draw.uniform(300, 390)}
        for _ in range(400)
    ]
    cases[7] = cases[7] | {"length": 1e200}
    rows = assert_rows_are_single_cases(PLATE._replace(strict=strict), cases)
    assert 0 < sum(bool(row.error) for row in rows) < len(rows)


def test_a_number_keeps_its_uncertainty_or_its_name():
    kinds_of_one = [0.9, Uncertain(0.9, 0.01), Uncertain(0.9, 0.05), Named(0.9, "paint")]
    cases = [AIR | {"velocity": 5 + row / 99, "emissivity": kinds_of_one[row % 4]} for row in range(8 * FEWEST)]
    rows = assert_rows_are_single_cases(PLATE, cases)
    assert [type(row.solution.given["emissivity"]) for row in rows] == [type(case["emissivity"]) for case in cases]


def test_rows_share_nothing_that_can_change():
    first, second, *_ = Solver(PLATE).rows([Case(None, AIR, {})] * FEWEST)
    first.solution.results.clear()
    first.solution.warnings.append("mine")
    assert_same(second.solution, PLATE.run(AIR, explain=False))
