"""WAMIT's files do not say what their first column is, or their unit of length. Their physics does."""

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array
from solvers.waves import haskind
from solvers.waves.dispersion import wavenumber
from solvers.waves.long_waves import LongWaves, long_waves, two_longest
from spec_engine.language.diagnostics import BadValueError
from spec_engine.marine.seakeeping.wamit.reader import FIRST_COLUMNS, WamitData, frequencies_of

_FEWEST_ROWS, _MANY_ROWS = 3, 8
# A misfit is counted in the errors that a sound run may have.
_FITS, _DOES_NOT_FIT, _FAR_OUT = 1.0, 2.0, 8.0
_SHARE_THAT_MUST_FIT = 0.8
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
        """Periods run the other way from the rest, and the heave force is greatest and in phase in long waves."""
        if self.depth is not None:
            return True
        longest, shortest = self.data.excitation[0, :, 2], self.data.excitation[-1, :, 2]
        hydrostatic = 0 if self.data.stiffness is None else self.data.stiffness[2, 2]
        return bool((longest.real > np.maximum(np.abs(shortest), hydrostatic / 2)).all())

    def allows(self, depth: float) -> bool:
        return self.depth is None or haskind.DEPTHS[_nearest(depth)] in self.fitting_depths

    @np.errstate(all="ignore")
    def limits(self, depth: float) -> LongWaves | None:
        """For a run in this depth of water, unless the files tell of another."""
        data, rows = self.data, two_longest(self.data.frequencies)
        if rows is None:
            return None
        frequencies = data.frequencies[rows]
        wavenumbers = wavenumber(frequencies, depth if self.allows(depth) else self.depth or depth)
        impedance = data.added_mass[rows] - 1j * data.damping[rows] / frequencies[:, None, None]
        return long_waves(frequencies, wavenumbers, data.headings, impedance, data.excitation[rows])


@frozen(kw_only=True)
class _Reading:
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
    if len(ratios.rows) < _FEWEST_ROWS:
        return Evidence(data, None, haskind.DEPTHS)
    misses = ratios.misses(haskind.wavenumbers_by_depth(data.frequencies[ratios.rows]))
    misfits = _misfits(misses, ratios, data.frequencies[ratios.rows])
    misfit = misfits[_nearest(depth)] if depth else misfits.min()
    if misfit > _FITS:
        # A reading that fits poorly gives way only to one that fits far better.
        needed = _FITS if misfit > _DOES_NOT_FIT else misfit / _FAR_OUT
        readings = _readings(ratios, column[ratios.rows], length)
        if fitting := [one for one in readings if one.misfit <= needed]:
            better = min(fitting, key=lambda one: (one.scale != 1, one.depth is not None, one.misfit))
            raise _misread(better, name, first_column, length)
    if misfit > _DOES_NOT_FIT:
        most = np.quantile(np.abs(misses) / ratios.errors, _SHARE_THAT_MUST_FIT, axis=1).min()
        if most > _FAR_OUT and len(ratios.rows) >= _MANY_ROWS:
            raise BadValueError(
                f'the damping in "{name}.1" is not that of the wave loads in "{name}.3"',
                "take both files from one run, and check `length` and `first_column`",
            )
        return Evidence(data, None, haskind.DEPTHS)
    # The longest waves tell the depth.
    longest = _root_mean_square((misses / ratios.errors)[:, :_FEWEST_ROWS])
    depth = float(haskind.DEPTHS[longest.argmin()])
    evidence = Evidence(data, depth, haskind.DEPTHS[longest <= longest.min() + _FITS])
    added = np.abs(np.diagonal(data.added_mass[0])[:2]).min()
    # With the other sign of time, the volume comes out as minus itself and twice the added mass.
    if (limits := evidence.limits(depth)) and limits.volume.value < -1.1 * added - limits.volume.error:
        raise BadValueError(
            f"the phases in \"{name}.3\" are not WAMIT's: in long waves, its surge or sway force opposes the water's "
            "acceleration",
            "write it for a time factor of exp(+iωt), and with headings that say where the waves go to",
        )
    return evidence


def _ratios(data: WamitData) -> haskind.Ratios:
    loads = data.frequencies, data.headings, data.added_mass, data.damping, data.excitation
    if data.stiffness is not None:
        found = haskind.ratios(*loads, area=data.stiffness[2, 2] / GRAVITY)
        if len(found.rows) >= _FEWEST_ROWS:
            return found
    return haskind.ratios(*loads, area=None)


def _nearest(depth: float) -> int:
    return int(np.abs(1 / haskind.DEPTHS - 1 / depth).argmin())


def _root_mean_square(misses: Array) -> Array:
    return np.sqrt(np.mean(misses**2, axis=1))


def _misfits(misses: Array, ratios: haskind.Ratios, frequencies: Array) -> Array:
    """For each depth. Panels may spoil a few short waves, but not the longest."""
    scaled = np.nan_to_num(np.abs(misses) / ratios.errors, nan=np.inf)
    longest = _root_mean_square(scaled[:, np.argsort(frequencies)[:_FEWEST_ROWS]])
    return np.maximum(np.quantile(scaled, _SHARE_THAT_MUST_FIT, axis=1), longest)


def _readings(ratios: haskind.Ratios, column: Array, length: float) -> list[_Reading]:
    """Each way to read the files."""
    as_given, rescaled = [], []
    for first_column in FIRST_COLUMNS:
        frequencies = frequencies_of(column, first_column, length, np.inf)
        misses = ratios.misses(haskind.wavenumbers_by_depth(frequencies))
        as_given.append(
            _Reading(first_column=first_column, scale=1, misfit=_misfits(misses, ratios, frequencies).min())
        )
        # Wavenumbers are in the run's own unit of length, so they fit any.
        if first_column != "wavenumber":
            scales = np.median(misses, axis=1)
            misfits = _misfits(misses - scales[:, None], ratios, frequencies)
            best = np.flatnonzero(misfits <= misfits.min() + _FITS / 50)[-1]
            rescaled.append(_Reading(first_column=first_column, scale=np.exp(scales[best]), misfit=misfits[best]))
    misfits = _misfits(ratios.misses(np.tile(column / length, (len(haskind.DEPTHS), 1))), ratios, column)
    depth = float(haskind.DEPTHS[misfits.argmin()])
    as_given.append(_Reading(first_column="wavenumber", scale=1, misfit=misfits.min(), depth=depth))
    return as_given + [one for one in rescaled if abs(np.log(one.scale)) > np.log(_LEAST_WRONG_SCALE)]


def _misread(better: _Reading, name: str, first_column: str, length: float) -> BadValueError:
    found, mends = [], []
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
