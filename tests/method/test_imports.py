from csci.pipeline.imports import imported_by
from tests.running import ROOT

# A module may import from its own layer and from earlier ones.
LAYERS = [
    {"common", "settings"},
    {"pipeline"},
    {"reading"},
    {"sources"},
    {"panel"},
    {"compliance"},
    {"study"},
    {"portfolios"},
    {"analysis"},
    {"extensions"},
    {"replication"},
    {"exhibits"},
    {"report"},
    {"sharing"},
    {"api", "lookup"},
    {"cli", "__init__", "__main__"},
]
RANK = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}


def test_imports_run_the_way_that_data_flows():
    package = ROOT / "scripts/csci"

    def rank(path):
        return RANK[path.relative_to(package).parts[0].removesuffix(".py")]

    imports = [(path, other) for path in package.rglob("*.py") for other in imported_by(path)]
    assert len(imports) > 100
    assert [(path.name, other.name) for path, other in imports if rank(other) > rank(path)] == []


def test_every_form_of_import_is_found(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import os, csci.panel.lag as lag\n"
        "def later():\n"
        "    try:\n"
        "        from csci.panel import (\n            link,\n        )\n"
        "    except ImportError:\n"
        "        from csci.panel.ratios import compute_ratios\n"
    )
    assert {path.stem for path in imported_by(script)} == {"lag", "link", "ratios", "__init__"}
