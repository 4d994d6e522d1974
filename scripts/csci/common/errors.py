"""The errors that reach users as a plain message, with no traceback."""


class InputError(ValueError):
    """A setting, file or server reply that cannot be used. Its text names the place, cause and remedy."""


class Unsupported(Exception):
    """The sample cannot support an exhibit. Its text says why, and the run goes on."""

    def __init__(self, fact: str, advice: str = "") -> None:
        super().__init__(f"{fact} {advice}".strip())
        self.fact, self.advice = fact, advice
