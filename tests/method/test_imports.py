import ast

from tests.running import ROOT

# A module may import from its own layer and from earlier ones.
LAYERS = [
    {"errors", "locations"},
    {"settings"},
    {"months", "frames", "grid", "notes", "store", "formula"},
    {"reading"},
    {"sources"},
    {"panel"},
    {"compliance"},
    {"analysis"},
    {"replication"},
    {"exhibits"},
    {"report"},
    {"api", "lookup"},
    {"cli", "__init__", "__main__"},
]
RANK = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}


def test_imports_run_the_way_that_data_flows():
    package, wrong = ROOT / "scripts/csci", []
    for path in package.rglob("*.py"):
        own = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                # The rules find a script's modules by their `from` lines, so `import csci.x` would hide one.
                wrong += [
                    (path.name, each.name)
                    for each in node.names
                    if each.name.startswith(("csci", "snakemake"))
                ]
            elif isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] == "csci":
                imported = [f"{node.module}.{each.name}".split(".")[1] for each in node.names]
                wrong += [(path.name, name) for name in imported if RANK[name] > RANK[own]]
    assert wrong == []
