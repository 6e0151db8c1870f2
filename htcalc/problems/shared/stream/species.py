"""Mass transfer between a stream and its wall."""

from collections.abc import Callable
from dataclasses import replace

from htcalc.engine.medium import Medium
from htcalc.engine.work import Work
from htcalc.problems.shared import mass_transfer

RESULTS = tuple(replace(each, needs=(mass_transfer.DIFFUSIVITY.name,)) for each in mass_transfer.RESULTS)


def transfer(work: Work, convect: Callable[[Work, Medium], None]) -> None:
    """`convect` sets Nu on a sheet that has Re."""
    work.heading("Mass transfer")
    mass_transfer.coefficient(work, convect)
    work.sought(mass_transfer.SH, mass_transfer.H_MASS)
