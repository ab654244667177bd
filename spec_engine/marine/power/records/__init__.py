"""Reading recorded waveforms."""
