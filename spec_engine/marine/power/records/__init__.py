"""Reading recorded waveforms.

`waveform` picks channels from a `Recording`, which `recordings` defines. `comtrade` and `waveform_sheets` each read
one, and `surveying` is the node that analyses it.
"""
