"""Print the floor of each dependency in pyproject.toml as an exact version, for pip's `--constraint`."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for dependency in project["dependencies"]:
    floor = re.match(r"([\w.-]+)>=([\w.]+)", dependency)
    if floor is None:
        raise SystemExit(f"{dependency} has no floor")
    print(f"{floor[1]}=={floor[2]}")
