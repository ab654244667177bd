"""`python -m benchmarks [NAME ...]` runs the named benchmarks, or all of them."""

import importlib
import sys

NAMES = (
    "start_up",
    "gz_curve",
    "slack_tanks",
    "conditions",
    "worst_axis",
    "tanker_raos",
    "panel_solve",
    "mooring",
    "power_quality",
    "reports",
    "studies",
    "scaling",
    "columns",
)

for name in sys.argv[1:] or NAMES:
    if name not in NAMES:
        sys.exit(f"there is no benchmark {name}; there are {', '.join(NAMES)}")
    importlib.import_module(f"benchmarks.{name}").main()
