"""A hull's table of wave loads, with what is known of its accuracy."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.motions.drag_linearisation import trapezoid_weights
from solvers.waves import accuracy
from solvers.waves.coefficients import Table
from solvers.waves.panels import Panels
from solvers.waves.spectra import Regular, Waves


@frozen(eq=False)
class HydrodynamicData:
    """A table of wave loads. One that was read from a file has no panels and no estimates of error."""

    table: Table
    panels: Panels | None = None
    panel_errors: accuracy.PanelErrors | None = None
    gaps: accuracy.Gaps | None = None

    @property
    def panel_error(self) -> float | None:
        return self.panel_errors.of_peak if self.panel_errors else None

    @property
    def interpolation_error(self) -> float | None:
        return float(self.gaps.overall.max(initial=0)) if self.gaps else None

    def error_in(self, sea: Sequence[Waves]) -> float | None:
        """The error of the first-order loads, by panels and interpolation, averaged over a sea's velocity spectrum."""
        if not self.panel_errors or not self.gaps:
            return None
        weighted = 0.0
        whole = 0.0
        for waves in sea:
            if isinstance(waves, Regular):
                frequencies = np.array([waves.frequency])
                weights = np.array([waves.moment(2)])
            else:
                frequencies = waves.frequencies
                weights = waves.densities * frequencies**2 * trapezoid_weights(frequencies)
            weights = np.where(frequencies <= self.table.frequencies[-1], weights, 0)
            of_panels = np.interp(frequencies, self.panel_errors.frequencies, self.panel_errors.errors)
            of_interpolation = self.gaps.loads[self.gaps.interval_of(frequencies)]
            weighted += weights @ (of_panels + of_interpolation)
            whole += weights.sum()
        return weighted / whole if whole else self.panel_error
