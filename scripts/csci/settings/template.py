"""The config.yaml that ships and that `csci init` writes: every default, as a comment that stands alone.

After a change to defaults.yaml: python -m csci.settings.template > config.yaml
"""

import re
from collections.abc import Iterator

from csci.settings.load import DEFAULTS

HEADER = """\
## Your changes to the settings. Each line below shows a default: remove its "# " and change the value.
## Then run again, and only what depends on it is rebuilt. For one run:
##     csci run --config end=2019-12 score.gamma=3
##     snakemake --cores 8 --config end=2019-12 "score={gamma: 3}"
"""
ENTRY = re.compile(r"( *)([\w.]+):(?: +([^# ].*?))?(?: +(# .*))?")  # indent, key, value and remark


def commented(lines: list[str]) -> Iterator[str]:
    """Each key is dotted in full, so that its line needs no other line to be taken out of its comment."""
    parents: list[str] = []
    unclosed = 0
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        if not line.strip() or line.lstrip().startswith("#"):
            yield line and f"#{line.strip()}"
        elif not unclosed and (entry := ENTRY.fullmatch(line)):
            indent, key, value, remark = entry.groups()
            parents[len(indent) // 2 :] = [key]
            name = ".".join(parents)
            if value or following.lstrip().startswith(("-", "[", "{")):
                yield f"# {name}: {value or ''}".rstrip() + (f"  {remark}" if remark else "")
            elif remark:
                yield f"## {name}: {remark[2:]}"
        else:  # the rest of a list
            yield f"#   {line.strip()}"
        unclosed += line.count("{") - line.count("}")


def template() -> str:
    _, _, settings = DEFAULTS.read_text("utf-8").partition("\n\n")
    return "\n".join([HEADER, *commented(settings.splitlines()), ""])


if __name__ == "__main__":
    print(template(), end="")
