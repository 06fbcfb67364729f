"""`arbormpc cover`."""

import json
from pathlib import Path


def test_the_summary_the_record_and_the_output_agree_and_verify(cli):
    lines = cli(
        "cover gen:star:9 --output cover.tsv --report r.html --explore e.html"
    ).out.splitlines()
    assert lines[0] == "Vertex cover: 2 vertices, the ends of a maximal matching of 1 edge"
    assert lines[-1].endswith("a largest matching has 1 to 2 edges, a least cover 1 to 2 vertices")
    text = cli("cover gen:star:9 --json").out
    record = json.loads(text)
    assert (record["problem"], record["checks"]["cover.valid"]["status"]) == ("cover", "passed")
    assert record["solution"] == record["matching"][0] == Path("cover.tsv").read_text().split()
    Path("cover.json").write_text(text)
    assert [cli("verify cover gen:star:9", file).status for file in Path().glob("cover.*")] == [
        0,
        0,
    ]
