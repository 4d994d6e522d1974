"""The variants' table of stages must say what the rules say."""

import ast
import json
import subprocess
import sys
from pathlib import Path

from csci.settings import scope
from csci.settings.load import load
from csci.study.stages import STAGES
from tests.running import ROOT

RECORDED_ONLY = {"source", "rulebook"}  # so that every later result says them
PRINT_RULES = """
import json, pathlib, re, sys
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ResourceSettings
with SnakemakeApi() as api:
    rules = api.workflow(ResourceSettings(cores=1), snakefile=pathlib.Path(sys.argv[1]))._workflow.rules
    print(json.dumps({
        pathlib.Path(rule.output[0]).stem: {
            "name": rule.name,
            "inputs": [pathlib.Path(file).stem for file in rule.input if isinstance(file, str)],
            "settings": list(rule.params.get("settings", {})),
            "script": rule.script.lstrip("./"),
        } for rule in rules if rule.script and re.search("/stages/|/scores.parquet", rule.output[0])
    }))
"""


def test_each_stage_has_its_rules_inputs_settings_and_function(tmp_path):
    (tmp_path / "config.yaml").touch()
    command = [sys.executable, "-c", PRINT_RULES, ROOT / "Snakefile"]
    rules = json.loads(subprocess.check_output(command, cwd=tmp_path))
    for name, stage in STAGES.items():
        rule = rules[name]
        assert set(rule["inputs"]) == set(stage.inputs), name
        declared = set(scope.held(scope.narrow(load(), stage.settings)))
        assert set(rule["settings"]) - RECORDED_ONLY == declared - RECORDED_ONLY, name
        nodes = ast.walk(ast.parse(Path(ROOT, rule["script"]).read_text("utf-8")))
        called = {ast.unparse(node.func) for node in nodes if isinstance(node, ast.Call)}
        assert stage.function in called and stage.function == rule["name"], name
