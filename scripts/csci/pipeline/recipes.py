"""Work out each job's recipe from the rules, and so which results are out of date."""

import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from csci.pipeline import digests, receipts
from csci.pipeline.imports import code_of
from csci.pipeline.receipts import Order
from csci.settings.load import DEFAULTS, PROVIDERS

LIBRARIES = ("numpy", "pandas", "pyarrow", "scipy", "statsmodels", "linearmodels", "matplotlib")
NO_EFFECT = ("settings", "login")  # Params that are no ingredient as a whole. Settings count one by one.


@cache
def libraries() -> str:
    return digests.of_value([sys.version_info[:2], *map(version, LIBRARIES)])


@dataclass(frozen=True)
class Step:
    """A rule, with its inputs and params as its author wrote them."""

    rule: Any
    inputs: list[Any]
    params: dict[str, Any]

    @property
    def script(self) -> Path:
        return Path(self.rule.basedir.get_path_or_uri(secret_free=True), self.rule.script).resolve()

    def files(self, wildcards: Any) -> Iterator[str]:
        for item in self.inputs:
            found = item(wildcards) if callable(item) else item.apply_wildcards(wildcards)
            yield from map(str, [found] if isinstance(found, str | Path) else found)

    def outputs(self, wildcards: Any) -> list[str]:
        return [str(file.apply_wildcards(wildcards)) for file in self.rule.output]


class Recipes:
    def __init__(self, rules: Iterable[Any], results: str, as_wildcards: Any) -> None:
        self.steps = {rule.name: Step(rule, list(rule.input), dict(rule.params.items())) for rule in rules}
        self.results, self.as_wildcards = Path(results), as_wildcards
        self.digest = digests.Digests(self.results / receipts.FOLDER / "digests.json")
        self.order, self.maker, self.reason = cache(self._order), cache(self._maker), cache(self._reason)

    def _maker(self, file: str) -> tuple[str, frozenset[tuple[str, str]]] | None:
        """The job that makes a file: its rule's name, and its wildcards."""
        for name, step in self.steps.items():
            if step.rule.is_producer(file):
                return name, frozenset(step.rule.get_wildcards(file).items())
        return None

    def inside(self, file: str) -> str:
        return Path(file).relative_to(self.results).as_posix()

    def _order(self, rule: str, values: frozenset[tuple[str, str]]) -> Order:
        step, wildcards = self.steps[rule], self.as_wildcards(fromdict=dict(values))
        params = {name: each(wildcards) if callable(each) else each for name, each in step.params.items()}
        settings = params.get("settings", {}) | {k: v for k, v in params.items() if k not in NO_EFFECT}
        makers = {file: self.maker(file) for file in step.files(wildcards)}
        own = [Path(file) for file, maker in makers.items() if not maker]
        code = code_of(step.script, params.get("modules", []))
        code += [DEFAULTS, PROVIDERS]  # The documents say how a run departs from these.
        stamps = {str(path): digests.stamp(path) for path in (*own, *code)}
        files: dict[str, str] = {}
        for path in own:  # Two folders can hold files of one name.
            files[path.name] = files.get(path.name, "") + self.digest(path)
        recipe = {
            "settings": {key: digests.of_value(value) for key, value in settings.items()},
            "files": files,
            "code": {"the code": digests.of_value([*map(self.digest, code)]), "a library": libraries()},
            "inputs": {
                self.inside(file): receipts.digest_of(self.order(*maker).recipe)
                for file, maker in makers.items()
                if maker
            },
        }
        return Order(str(self.results), [*map(self.inside, step.outputs(wildcards))], recipe, stamps)

    def _reason(self, rule: str, values: frozenset[tuple[str, str]]) -> str | None:
        """Why a job must run again. An output that is missing is no reason: Snakemake sees to that."""
        order = self.order(rule, values)
        present = [name for name in order.outputs if (self.results / name).exists()]
        reasons = (receipts.outdated(self.results, name, order.recipe, self.digest) for name in present)
        return next(filter(None, reasons), None)

    def follows_a_rerun(self, rule: str, values: frozenset[tuple[str, str]]) -> bool:
        """Whether one of a job's inputs is out of date, so that Snakemake reruns the job unasked."""
        makers = [
            self.maker(f"{self.results.as_posix()}/{n}") for n in self.order(rule, values).recipe["inputs"]
        ]
        return any(self.reason(*maker) for maker in makers if maker)
