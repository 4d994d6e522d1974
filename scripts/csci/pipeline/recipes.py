"""Work out each job's recipe from the rules, and so which results are out of date."""

from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any, Protocol

from csci.common.errors import InputError
from csci.pipeline import digests, receipts
from csci.pipeline.imports import code_of, libraries_of
from csci.pipeline.receipts import Order
from csci.settings.load import DEFAULTS, PROVIDERS

NO_EFFECT = ("settings", "login")  # Params that are no ingredient as a whole. Settings count one by one.
Wildcards = frozenset[tuple[str, str]]


class Step(Protocol):
    """What a recipe needs to know of a rule."""

    script: Path
    patterns: list[str]  # its outputs, with their wildcards left open

    def __hash__(self) -> int: ...
    def match(self, file: str) -> Wildcards | None: ...
    def inputs(self, values: Wildcards) -> list[str]: ...
    def params(self, values: Wildcards) -> dict[str, Any]: ...
    def outputs(self, values: Wildcards) -> list[str]: ...


class Recipes:
    """The jobs that write to one folder. A job is a step and the values of its wildcards."""

    def __init__(self, results: Path) -> None:
        self.results, self.steps = results, list[Step]()
        self.digest = digests.Digests(results / receipts.FOLDER / "digests.json")
        self.order, self.maker = cache(self._order), cache(self._maker)

    def _maker(self, file: str) -> tuple[Step, Wildcards] | None:
        found = ((step, step.match(file)) for step in self.steps)
        return next(((step, values) for step, values in found if values is not None), None)

    def order_for(self, name: str) -> Order | None:
        """The order that makes a result, by its path inside the folder."""
        maker = self.maker((self.results / name).as_posix())
        return maker and self.order(*maker)

    def inside(self, file: str) -> str:
        return Path(file).relative_to(self.results).as_posix()

    def _order(self, step: Step, values: Wildcards) -> Order:
        params = step.params(values)
        declared = params.get("settings", {}) | {k: v for k, v in params.items() if k not in NO_EFFECT}
        makers = {file: self.maker(file) for file in step.inputs(values)}
        earlier = {self.inside(file): self.order(*maker) for file, maker in makers.items() if maker}
        own = [Path(file) for file, maker in makers.items() if not maker]
        modules = code_of(step.script, params.get("modules", []))
        code = [*modules, DEFAULTS, PROVIDERS]  # The documents say how a run departs from these.
        stamps = {str(path): digests.stamp(path) for path in (*own, *code)}
        files: dict[str, str] = {}
        for path in own:  # Two folders can hold files of one name.
            self.require_apart(path)
            files[path.name] = files.get(path.name, "") + self.digest(path)
        recipe = {
            "settings": digests.by_key(declared),
            "files": files,
            "code": {"the code": digests.of_value([*map(self.digest, code)])},
            "libraries": libraries_of(modules),
            "inputs": {name: receipts.digest_of(order.recipe) for name, order in earlier.items()},
        }
        settings = {key: value for order in earlier.values() for key, value in order.settings.items()}
        settings |= digests.by_key(params.get("settings", {}))
        return Order(str(self.results), [*map(self.inside, step.outputs(values))], recipe, settings, stamps)

    def require_apart(self, path: Path) -> None:
        """Refuse a file or folder of the user's inputs, if a result would be written there."""
        real, results = path.expanduser().resolve(), self.results.resolve()
        if real != results and real.is_relative_to(results):
            place = self.results / real.relative_to(results)
            written = (Path(pattern) for step in self.steps for pattern in step.patterns)
            if self.maker(place.as_posix()) or any(file.is_relative_to(place) for file in written):
                raise InputError(
                    f"{path} is an input, and results would be written there. Set another "
                    "results_dir, or move the input."
                )

    def reason(self, order: Order, name: str) -> str | None:
        """Why a result is not what its order makes. Being absent is no reason: Snakemake sees to that."""
        if not (self.results / name).exists():
            return None
        receipt_of = partial(receipts.read, self.results)
        receipt = receipt_of(name)
        cause = receipts.overtaken(receipt, order.recipe, order.settings, receipt_of)
        return cause or receipts.altered(self.results, receipt, self.digest)

    def why(self, order: Order) -> str | None:
        """Why a job must run again."""
        return next(filter(None, (self.reason(order, name) for name in order.outputs)), None)

    def record(self, orders: Iterable[Order]) -> dict[str, Any]:
        """What `status` must know of these orders to judge the folder without rules."""
        jobs = {order.outputs[0]: order for order in orders}.values()
        return {
            "jobs": [{"outputs": job.outputs, "recipe": job.recipe, "files": [*job.stamps]} for job in jobs],
            "digests": {file: self.digest(Path(file)) for file in {f for job in jobs for f in job.stamps}},
        }
