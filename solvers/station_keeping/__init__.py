"""A moored vessel in a seaway: its motions, and the tensions and fatigue of its lines."""
