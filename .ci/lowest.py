"""Print each dependency pinned to the lowest version that pyproject.toml allows, as a requirements file."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))["project"]
for requirement in [*project["dependencies"], *project["optional-dependencies"]["portable"]]:
    bounded = re.fullmatch(r"(?P<name>[\w.\[\]-]+)>=(?P<lowest>[\d.]+)(,<[\d.]+)?(?P<marker>;.*)?", requirement)
    if bounded is None:
        raise SystemExit(f"{requirement} has no lower bound.")
    print(f"{bounded['name']}=={bounded['lowest']}{bounded['marker'] or ''}")
