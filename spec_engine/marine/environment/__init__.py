"""The water at a site, with its waves, wind and current.

`environment` has the block and its kinds of waves, and `steady_loads` its wind, current and forces. `wave_limits`
doubts a wave that is too steep. The `ndbc` modules read a measured spectrum from a buoy's file.
"""
