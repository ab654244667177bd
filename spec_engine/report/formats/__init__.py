"""Each form in which an outcome is written: HTML, PDF, JSON, JUnit, CSV and the terminal's summary."""
