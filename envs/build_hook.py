"""Put the rest of the pipeline inside the wheel's package, where `csci run` finds it."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class IncludePipeline(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "standard":  # An editable install uses the checkout itself.
            scripts = {f"scripts/{path.parent.name}" for path in Path(self.root).glob("scripts/*/*.py")}
            for name in [
                "Snakefile",
                "workflow",
                "profiles",
                "paper",
                "envs",
                *sorted(scripts - {"scripts/csci", "scripts/results"}),
            ]:
                build_data["force_include"][name] = f"csci/_pipeline/{name}"
