"""Makes the study of a liquid line, with the calibration that its case gives it."""

from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.errors import Unsolvable
from reportgen.hydraulics.calibration import Gauged, apply_readings, with_fit_of
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_specification import with_stand_ins
from reportgen.physics.friction import methods_for


class Studies:
    """The studies of one case. Gauge readings are fitted once, on the line as it was measured."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._fits: dict[tuple[int, str, bool, int], Gauged] = {}

    def gauged(self, line: Line) -> Gauged:
        """Return the study of the line, calibrated by its own gauge readings or by those of another line."""
        calibrator, study = self.calibrator(line), self._study(line)
        if not line.measurements:
            return apply_readings(study, calibrator)
        return with_fit_of(self._fit(line, line.method, calibrator), study)

    def calibrator(self, line: Line) -> Gauged | None:
        """Return the other line whose readings calibrate this one."""
        others = () if line.calibrate else self._case.calibrators_of(line)
        return next((self._fit(other, line.method) for other in others), None)

    def _study(self, line: Line) -> LiquidStudy:
        study = LiquidStudy(with_stand_ins(line), self._case.gravity)
        if any(line.method not in methods_for(fluid.rheology) for fluid in study.fluids):
            raise Unsolvable("input.nakamura-yield")
        return study

    def _fit(self, line: Line, method: str, calibrator: Gauged | None = None) -> Gauged:
        """Fit the readings on the line as it was measured. A fitted factor holds for one method only."""
        key = id(line.as_measured), method, line.calibrate, id(calibrator)
        if key not in self._fits:
            measured = line.as_measured.model_copy(update={"method": method, "calibrate": line.calibrate})
            self._fits[key] = apply_readings(self._study(measured), calibrator)
        return self._fits[key]
