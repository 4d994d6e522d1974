"""A plain market against its official list, through the command."""

import pandas as pd

from csci.sources.plain import example
from tests.running import snakemake


def test_a_list_with_the_tables_own_header_gives_the_agreement(tmp_path):
    (tmp_path / "data").mkdir()
    for name, table in example.tables().items():
        table.rename(columns={"id": "Kod"}).to_csv(tmp_path / f"data/{name}.csv", index=False)
    # EX09 is a bank and EX10 a brewer, so both fail.
    (tmp_path / "sc.csv").write_text("date,Kod,member\n2023-11-24,EX09,0\n2023-11-24,EX10,1\n")
    config = {"source": "plain", "data_dir": "data", "start": "2023-01", "official_lists": "sc.csv"}
    snakemake(tmp_path, "official_lists", config=config | {"plain": {"columns": {"id": "Kod"}}})

    numbers = pd.read_parquet(tmp_path / "results/plain/analysis/official_lists.parquet")
    found = numbers[numbers["exhibit"] == "official_lists"].set_index("column")["value"]
    assert found[["members_fail", "others_fail", "agreement"]].tolist() == [1, 1, 0.5]
    assert pd.read_csv(tmp_path / "results/plain/firms/official_disagreements.csv")["firm"].tolist() == [
        "EX10"
    ]
