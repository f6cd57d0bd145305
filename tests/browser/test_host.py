"""The adapter between Streamlit and our components, called as Streamlit calls it."""

from qsapviz.views.bundle import bundle

CALLS = """
const log = [];
const call = modules.host.host(() => {
  log.push("create");
  return { update: (data) => log.push(data.n), destroy: () => log.push("destroy") };
});
const box = document.body.appendChild(document.createElement("div"));
const parentElement = box.attachShadow({ mode: "open" });
const overtaken = call({ parentElement, data: { n: 1, changedAt: 10 } });
const latest = call({ parentElement, data: { n: 2, changedAt: 20 } });
call({ parentElement, data: { n: "stale", changedAt: 15 } });
overtaken();
call({ parentElement, data: { encoded: { n: "3" }, changedAt: 30 } });
box.remove();
latest();
overtaken();
return log;
"""


def test_a_component_outlives_an_overtaken_update_and_ends_once_with_its_element(page):
    assert page.evaluate(f"() => {{ {bundle('host').js}{CALLS} }}") == ["create", 1, 2, 3, "destroy"]
