"""The parameter lines of a control file, with their values from ss.par."""

import math
import re
from pathlib import Path
from typing import NamedTuple

from dogfish.errors import InputError
from dogfish.io.ss3.reader import Reader, finite, lines_of

NO_PRIOR, NORMAL_PRIOR = 0, 6
# The labels that ss.par may hold besides the parameters: these two, and deviations of zero.
MARKS = ("dummy_parm", "checksum999")
KINDS = ("MGparm", "SR_parm", "Q_parm", "selparm")


class Parameter(NamedTuple):
    value: float
    prior: dict[str, float]
    estimated: bool
    deviates: bool
    line: int


class Parameters:
    def __init__(self, control: Reader, path: Path, preferred: bool, last_phase: int) -> None:
        """`preferred` says that the starter file puts ss.par before the control file."""
        self.control, self.path = control, path
        self.preferred, self.last_phase = preferred, last_phase
        self.values: dict[str, list[tuple[int, float]]] = {kind: [] for kind in KINDS}
        self.deviations: list[str] = []
        self.closed, label = False, ""
        for line, text in enumerate(lines_of(path), 1):
            if named := re.match(r"#\s*(\w+)(\[\d+\])?:", text):
                label = named[1]
            for word in text.partition("#")[0].split():
                self._keep(label, word, line)
        if not self.closed:
            raise InputError(f"{path}, line {line}: the file ends before its closing 999.")

    def _keep(self, label: str, word: str, line: int) -> None:
        if (value := finite(word)) is None:
            raise InputError(f"{self.path}, line {line}: expected a number, not {word[:30]!r}.")
        self.closed = label == "checksum999" and value == 999
        if label in KINDS:
            self.values[label].append((line, value))
        elif value and label not in MARKS:
            self.deviations.append(
                f"{self.path}, line {line}: not supported: {label} other than 0."
            )

    def read(self, kind: str, what: str, short: bool = False, solved: bool = False) -> Parameter:
        """The next line. A `solved` parameter changes in a run, although its phase is negative."""
        file = self.control
        row = file.row(7 if short else 14, f"the parameter line of {what}")
        low, high, initial, mean, sd, prior, phase, *varying = row
        environment, deviations, _, _, deviation_phase, block, _ = varying or [0] * 7
        file.require(environment, f"an environmental link on {what}", 0)
        file.require(block, f"time blocks or a trend on {what}", 0)
        if deviations and (kind != "Q_parm" or deviation_phase >= 0):
            file.refuse(f"yearly deviations of {what}")
        if not self.values[kind]:
            file.fail(f"{self.path.name} has no {kind} left for {what}. Is it from this model?")
        line, value = self.values[kind].pop(0)
        if phase > self.last_phase:
            file.refuse(f"a phase of {what} after the starter file's last")
        if phase > 0:
            file.require(prior, f"the type of prior on {what}", NO_PRIOR, NORMAL_PRIOR)
            if not low <= value <= high:
                file.fail(f"{what} is {value:g} in {self.path.name}, outside these bounds.")
        elif not (self.preferred or solved or math.isclose(value, initial, rel_tol=1e-5)):
            file.fail(
                f"{what} is fixed at {initial:g}, but is {value:g} in {self.path.name}, line "
                f"{line}. Make them agree, or tell the starter file to use {self.path.name}."
            )
        normal = {"mean": mean, "sd": sd} if prior == NORMAL_PRIOR else {}
        bounds = {"low": low, "high": high}
        return Parameter(value, bounds | normal, phase > 0, bool(deviations), file.line)

    def fixed(self, kind: str, what: str, *supported: float, short: bool = False) -> float:
        found = self.read(kind, what, short)
        if found.estimated:
            self.control.refuse(f"estimating {what}")
        if supported:
            self.control.require(found.value, what, *supported)
        return found.value

    def end(self) -> None:
        for message in self.deviations:
            raise InputError(message)
        for kind, left in self.values.items():
            if left:
                raise InputError(
                    f"{self.path}, line {left[0][0]}: the control file has no line for this {kind}."
                )
