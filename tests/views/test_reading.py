import qsapviz
from qsapviz.views.reading import glimpse


def test_the_preview_writes_the_total_flow_each_way(tmp_path):
    path = tmp_path / "trace.csv"
    path.write_text("from,to,flow\na,b,100\nb,c,2\na,b,100\nc,b,1\nb,c,5\n")
    data, _ = glimpse(qsapviz.read(path), 200)
    assert [(arc["text"], arc["directed"]) for arc in data["arcs"]] == [("200", True), ("7 / 1", False)]
