"""The warnings and exhibits that the analyses of a vessel in waves share."""

from collections.abc import Iterator

import numpy as np

from solvers.motions.equation import MotionMatrices
from solvers.waves import spectra
from spec_engine.analyses.base import figures
from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.analyses.plans import Solved
from spec_engine.language.values import Missing
from spec_engine.marine.mooring import mooring_layout as layout
from spec_engine.marine.mooring.mooring import Mooring
from spec_engine.marine.seakeeping.plans.calm_plan import NoHullPlan, calm_results
from spec_engine.marine.seakeeping.plans.site import Site
from spec_engine.marine.seakeeping.plans.validity import Validity, validity_of
from spec_engine.marine.seakeeping.plans.wave_plan import PanelSolve, WavePlan, WaveSource
from spec_engine.marine.stability.floating_plan import floating_drawings, position_warnings
from spec_engine.marine.vessel.hull_drawings import panel_mesh
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.matrices import total

_ENERGY_WORTH_A_WARNING = 0.02
_ERROR_WORTH_A_WARNING = 0.05


def wave_warnings(site: Site, waves: WavePlan, solved: Solved) -> Iterator[str]:
    """The warnings about the floating position, the wave loads and any mooring's layout."""
    validity = validity_of(solved[waves.hydrodynamics])
    if not isinstance(waves.calm, NoHullPlan):
        yield from position_warnings(site.loading.vessel, calm_results(site.loading, waves.calm, solved))
    yield from _range_warnings(site.environment.sea, validity)
    yield from _accuracy_warnings(waves.source, validity)
    if site.mooring:
        yield from layout_warnings(site.mooring, site.depth)
    if isinstance(waves.calm, NoHullPlan):
        level = solved[waves.pose].pivot[2]
        message = f"With no hull, the vessel is taken to float level, with the water at z = {level:.4g} m."
        if site.mooring:
            message += " The mooring's stiffness is that with no offset."
        yield message


def _range_warnings(sea: tuple[spectra.Waves, ...], validity: Validity) -> Iterator[str]:
    outside = spectra.share_outside(sea, 2 * np.pi / validity.longest_period, 2 * np.pi / validity.shortest_period)
    if outside > _ENERGY_WORTH_A_WARNING:
        yield (
            f"{100 * outside:.0f} % of the sea's energy lies outside the periods for which the wave loads are valid, "
            f"{validity.shortest_period:.3g} s to {validity.longest_period:.3g} s. Shorter waves are taken not to "
            "move the vessel."
        )


def _accuracy_warnings(source: WaveSource, validity: Validity) -> Iterator[str]:
    panel_error = validity.panel_error or 0
    if panel_error > _ERROR_WORTH_A_WARNING:
        yield (
            f"The error due to the panels may be {100 * panel_error:.0f} %. Give a `panel_size` below "
            f"{validity.panel_length:.3g} m."
        )
    # Gaps between the author's own frequencies are no sign of a resonance.
    author_chose_frequencies = isinstance(source, PanelSolve) and source.frequencies is not None
    interpolation_error = validity.interpolation_error or 0
    if interpolation_error > _ERROR_WORTH_A_WARNING and not author_chose_frequencies:
        yield (
            "A narrow resonance of the water, as in a moonpool or a gap, leaves an error of up to "
            f"{100 * interpolation_error:.0f} % near its frequency."
        )


def layout_warnings(mooring: Mooring, depth: float) -> Iterator[str]:
    """The warnings about a MoorDyn file. The rest of what may be amiss in a layout is a reservation."""
    yield from layout.file_warnings(mooring)
    if mooring.file and mooring.file.content.depth:
        yield from layout.anchor_warnings(mooring, depth)


def motion_warnings(loading: Loading, matrices: MotionMatrices) -> Iterator[str]:
    """The warnings about what the equation of motion leaves out."""
    roll_damping = total(loading.gathered("dampings"))[3, 3]
    if roll_damping <= 0 and not matrices.strips.drag.any():
        yield (
            "No roll damping is given, and waves alone damp roll very little, so roll near resonance is "
            "overstated. Add `damping { roll = … }` or `drag` parts."
        )
    if any(filling.liquid or filling.allowance for filling in loading.fillings):
        yield (
            "Free surfaces reduce the stiffness, but the liquids have the inertia of solids: sloshing is not modelled."
        )


def wave_exhibits(loading: Loading, waves: WavePlan, solved: Solved) -> Iterator[Exhibit]:
    """The range and accuracy of the wave loads, the hull at its waterline, and its panels."""
    hydrodynamics = solved[waves.hydrodynamics]
    known = [(title, value) for title, value in figures(validity_of(hydrodynamics)) if not isinstance(value, Missing)]
    yield Figures("Range and accuracy of the wave loads", known)
    if not isinstance(waves.calm, NoHullPlan):
        yield from floating_drawings(loading, calm_results(loading, waves.calm, solved))
    if hydrodynamics.panels:
        yield panel_mesh(hydrodynamics.panels.whole())
