"""WAMIT's files do not say what their first column is, or their unit of length. Their physics does."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array
from solvers.waves import haskind
from solvers.waves.dispersion import wavenumber
from solvers.waves.long_waves import LongWaves, long_waves, two_longest
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.seakeeping.wamit.reader import FIRST_COLUMNS, WamitData, frequencies_of

# Haskind's relation tells nothing from fewer frequencies than the first, and refuses a run only on the second.
_FEWEST_ROWS = 3
_MANY_ROWS = 8
# A misfit is counted in the errors that a sound run may have.
_FITS = 1.0
_DOES_NOT_FIT = 2.0
_FAR_OUT = 8.0
_SHARE_THAT_MUST_FIT = 0.8
# Depths whose misfits differ by less than this fit equally well.
_AS_GOOD = _FITS / 50
# A unit of length that is out by less than this ratio cannot be told from the panels' errors.
_LEAST_WRONG_SCALE = 1.15
_HOLDS = {"period": "periods", "frequency": "frequencies in rad/s", "wavenumber": "wavenumbers"}


@frozen(eq=False)
class Evidence:
    """What the loads in the files say of the run that made them."""

    data: WamitData
    depth: float | None
    """The depth of water that fits best, if it can be told."""
    fitting_depths: Array

    @property
    def confirms_order(self) -> bool:
        """Whether the loads show that the frequencies are in the right order. Periods run the other way from the rest.

        Either Haskind's relation fits, or the heave force is greatest and in phase in the longest waves.
        """
        if self.depth is not None:
            return True
        in_longest = self.data.excitation[0, :, 2]
        in_shortest = self.data.excitation[-1, :, 2]
        hydrostatic = 0 if self.data.stiffness is None else self.data.stiffness[2, 2]
        return bool((in_longest.real > np.maximum(np.abs(in_shortest), hydrostatic / 2)).all())

    def allows(self, depth: float) -> bool:
        """Whether the run may have been made for this depth of water."""
        return self.depth is None or haskind.DEPTHS[_nearest(depth)] in self.fitting_depths

    @np.errstate(all="ignore")
    def limits(self, depth: float) -> LongWaves | None:
        """The hydrostatics that the longest waves give in this depth of water, unless the files tell of another."""
        data = self.data
        rows = two_longest(data.frequencies)
        if rows is None:
            return None
        frequencies = data.frequencies[rows]
        if self.depth and not self.allows(depth):
            depth = self.depth
        wavenumbers = wavenumber(frequencies, depth)
        impedance = data.added_mass[rows] - 1j * data.damping[rows] / frequencies[:, None, None]
        return long_waves(frequencies, wavenumbers, data.headings, impedance, data.excitation[rows])


@frozen(kw_only=True)
class _Reading:
    """One way to read the files, and how badly it fits Haskind's relation."""

    first_column: str
    scale: float
    """What the length must be multiplied by."""
    misfit: float
    depth: float | None = None
    """For wavenumbers in water of finite depth."""


@np.errstate(all="ignore")
def examine(
    data: WamitData, column: Array, name: str, first_column: str, length: float, depth: float | None
) -> Evidence:
    """Refuses files that cannot be what they are said to be. `column` is their first, in the order of `data`."""
    ratios = _ratios(data)
    no_evidence = Evidence(data=data, depth=None, fitting_depths=haskind.DEPTHS)
    if len(ratios.rows) < _FEWEST_ROWS:
        return no_evidence
    frequencies = data.frequencies[ratios.rows]
    misses = ratios.misses(haskind.wavenumbers_by_depth(frequencies))
    misfits = _misfits(misses, ratios, frequencies)
    misfit = misfits[_nearest(depth)] if depth else misfits.min()
    if misfit > _FITS:
        better = _better_reading(ratios, column[ratios.rows], length, misfit)
        if better:
            raise _misread(better, name, first_column, length)
    if misfit > _DOES_NOT_FIT:
        _require_one_run(misses, ratios, name)
        return no_evidence
    # The longest waves tell the depth.
    by_depth = _root_mean_square((misses / ratios.errors)[:, :_FEWEST_ROWS])
    best_depth = float(haskind.DEPTHS[by_depth.argmin()])
    evidence = Evidence(data=data, depth=best_depth, fitting_depths=haskind.DEPTHS[by_depth <= by_depth.min() + _FITS])
    _require_wamits_phases(data, evidence.limits(best_depth), name)
    return evidence


def _better_reading(ratios: haskind.Ratios, column: Array, length: float, misfit: float) -> _Reading | None:
    """The simplest other way to read the files that fits well enough to displace one with this misfit."""
    # A reading that fits poorly gives way only to one that fits far better.
    needed = _FITS if misfit > _DOES_NOT_FIT else misfit / _FAR_OUT
    fitting = [reading for reading in _readings(ratios, column, length) if reading.misfit <= needed]
    return min(
        fitting, key=lambda reading: (reading.scale != 1, reading.depth is not None, reading.misfit), default=None
    )


def _require_one_run(misses: Array, ratios: haskind.Ratios, name: str) -> None:
    """Refuses files whose damping and excitation are far apart at many frequencies, in any depth of water."""
    least_misfit = np.quantile(np.abs(misses) / ratios.errors, _SHARE_THAT_MUST_FIT, axis=1).min()
    if least_misfit > _FAR_OUT and len(ratios.rows) >= _MANY_ROWS:
        raise BadValueError(
            f'the damping in "{name}.1" is not that of the wave loads in "{name}.3"',
            "take both files from one run, and check `length` and `first_column`",
        )


def _require_wamits_phases(data: WamitData, limits: LongWaves | None, name: str) -> None:
    """Refuses the other sign of time, with which the volume comes out as minus itself and twice the added mass."""
    added_mass = np.abs(np.diagonal(data.added_mass[0])[:2]).min()
    if limits and limits.volume.value < -1.1 * added_mass - limits.volume.error:
        raise BadValueError(
            f"the phases in \"{name}.3\" are not WAMIT's: in long waves, its surge or sway force opposes the water's "
            "acceleration",
            "write it for a time factor of exp(+iωt), and with headings that say where the waves go to",
        )


def _ratios(data: WamitData) -> haskind.Ratios:
    """Haskind's ratios, with the .hst file's waterplane if that gives enough of them."""
    loads = data.frequencies, data.headings, data.added_mass, data.damping, data.excitation
    if data.stiffness is not None:
        found = haskind.ratios(*loads, area=data.stiffness[2, 2] / GRAVITY)
        if len(found.rows) >= _FEWEST_ROWS:
            return found
    return haskind.ratios(*loads, area=None)


def _nearest(depth: float) -> int:
    """The place in `haskind.DEPTHS` of the depth that is nearest to this one."""
    return int(np.abs(1 / haskind.DEPTHS - 1 / depth).argmin())


def _root_mean_square(misses: Array) -> Array:
    return np.sqrt(np.mean(misses**2, axis=1))


def _misfits(misses: Array, ratios: haskind.Ratios, frequencies: Array) -> Array:
    """The misfit at each depth. Panels may spoil a few short waves, but not the longest."""
    scaled = np.nan_to_num(np.abs(misses) / ratios.errors, nan=np.inf)
    longest = _root_mean_square(scaled[:, np.argsort(frequencies)[:_FEWEST_ROWS]])
    return np.maximum(np.quantile(scaled, _SHARE_THAT_MUST_FIT, axis=1), longest)


def _readings(ratios: haskind.Ratios, column: Array, length: float) -> list[_Reading]:
    """The ways to read the files: as each kind of first column, and then in another unit of length too."""
    as_given = []
    rescaled = []
    for first_column in FIRST_COLUMNS:
        frequencies = frequencies_of(column, first_column, length, np.inf)
        misses = ratios.misses(haskind.wavenumbers_by_depth(frequencies))
        misfit = _misfits(misses, ratios, frequencies).min()
        as_given.append(_Reading(first_column=first_column, scale=1, misfit=misfit))
        # Wavenumbers are in the run's own unit of length, so they fit any.
        if first_column != "wavenumber":
            log_scales = np.median(misses, axis=1)
            misfits = _misfits(misses - log_scales[:, None], ratios, frequencies)
            deepest = np.flatnonzero(misfits <= misfits.min() + _AS_GOOD)[-1]
            scale = np.exp(log_scales[deepest])
            if abs(np.log(scale)) > np.log(_LEAST_WRONG_SCALE):
                rescaled.append(_Reading(first_column=first_column, scale=scale, misfit=misfits[deepest]))
    # The wavenumbers of finite depth are the same whichever depth is tried.
    wavenumbers = np.tile(column / length, (len(haskind.DEPTHS), 1))
    misfits = _misfits(ratios.misses(wavenumbers), ratios, column)
    depth = float(haskind.DEPTHS[misfits.argmin()])
    as_given.append(_Reading(first_column="wavenumber", scale=1, misfit=misfits.min(), depth=depth))
    return as_given + rescaled


def _misread(better: _Reading, name: str, first_column: str, length: float) -> BadValueError:
    """The error that says how the files should have been read."""
    found = []
    mends = []
    if better.first_column != first_column:
        found.append(f"their first column holds {_HOLDS[better.first_column]}, not {_HOLDS[first_column]}")
        mends.append(f'write `first_column = "{better.first_column}"`')
    if better.depth is not None:
        found.append(f"the wavenumbers of their `first_column` are for water about {better.depth:.2g} m deep")
        mends.append("give `wamit` the run's `depth`")
    elif better.first_column == first_column == "wavenumber":
        found.append("the wavenumbers of their `first_column` are those of deep water")
        mends.append("leave `depth` out")
    if better.scale != 1:
        found.append(f"their unit of length is about {better.scale * length:.2g} m, not {length:.4g} m")
        mends.append("give as `length` the ULEN of the run, from its .gdf file")
    return BadValueError(f'the loads in the files "{name}" show that {", and ".join(found)}', ", and ".join(mends))
