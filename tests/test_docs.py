"""The manual's examples run, and its links and key names are true."""

import re
import shlex
from pathlib import Path

import pytest

from gmnia import Case, open_result
from gmnia.study.spec import Cluster, load_study

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def examples(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def test_python_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(examples("python.md", "python")), names)
    assert len(names["table"]) == 10


def test_tutorial(command, tmp_path):
    (tmp_path / "my_girder.toml").write_text(examples("tutorial.md", "toml")[0])
    for line in "".join(examples("tutorial.md", "sh")).splitlines():
        assert command(*shlex.split(line)[1:], env={"SLURM_CPUS_PER_TASK": "1"}).returncode == 0, line
    result = open_result(tmp_path / "results/my_girder")
    assert result["estimate.eurocode.alpha_rk"] < result["gmnia.alpha_ult"] < result["lba.alpha_cr"]


def test_study_example(tmp_path):
    (tmp_path / "study.toml").write_text(examples("studies.md", "toml")[0])
    assert [row.error for row in load_study(tmp_path / "study.toml").rows] == [None] * 6


@pytest.mark.parametrize(("block", "name"), [(Case, "case-file.md"), (Cluster, "studies.md")])
def test_every_key_is_documented(block, name):
    schema = block.model_json_schema()
    keys = {key for part in (schema, *schema.get("$defs", {}).values()) for key in part["properties"]}
    assert keys <= set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", page(name)))))


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda path: path.name
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\(([^)#:]+)[#)]", path.read_text(encoding="utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []
