"""A moored vessel in weather: its offsets, and its lines' tensions and fatigue."""
