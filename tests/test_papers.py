import pandas as pd
import pytest
from pytest import approx

from gmnia.papers import kus2012_as_published
from gmnia.papers.rows import read_rows


def test_kuss_calculation_gives_his_printed_numbers():
    rows = [row for row in read_rows("kus2012") if row["ritz_reading"] and row["status"] != "misprint"]
    assert len(rows) == 982
    for row in rows:
        tolerance = 0.015 if row["table"].startswith("5.6") and row["taper_param"] else 0.0025
        assert kus2012_as_published.critical_moment(row) == approx(row["value"], rel=tolerance), row["id"]
    for row in read_rows("kus2012_resistance"):
        assert kus2012_as_published.resistance(row)[row["quantity"]] == approx(row["value"], rel=0.002), row["id"]


@pytest.mark.long
def test_quick_reproduction_keeps_every_row(command, tmp_path):
    assert command("reproduce", "makeev2023", "--quick", "--out", "out").returncode == 0
    table = pd.read_csv(tmp_path / "out/comparison.csv")
    assert set(table["id"]) == {row["id"] for row in read_rows("makeev2023")}
    assert table.query("our_method == 'shell'")["status"].tolist() == ["agrees"] * 2 + ["not_run"] * 4
    assert (tmp_path / "out/figures_4_5.pdf").exists() and (tmp_path / "out/figures_4_5.png").exists()
