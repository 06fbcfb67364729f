"""The report as headless Chromium lays it out, from a local file and with no network."""

import html
import json
import os
import re
import shutil
import subprocess
from itertools import permutations

import networkx as nx
import pytest

import arbormpc
from arbormpc_invariants.families import generate

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0),
]

# The report runs no script of its own, so a page around it takes the measurements.
PROBE = """<!DOCTYPE html><meta charset="utf-8"><script>
function measure(frame) {
  const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const outside = (a, b) =>
    a.left < b.left - 1 || a.right > b.right + 1 || a.top < b.top - 1 || a.bottom > b.bottom + 1;
  document.getElementById("found").textContent = JSON.stringify({
    verdict: page.querySelector("h1").textContent,
    verdictTop: box(page.querySelector("h1")).top,
    firstChartEnds: box(page.querySelector("svg")).bottom,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    active: all("script, img, link, iframe, [src], [href], [onerror]").length,
    charts: all("svg[role], .bars").filter(each => box(each).height > 20)
      .map(each => each.closest("section").id),
    clipped: all("svg text, svg rect, .wide .mark")
      .filter(each => outside(box(each), box(each.closest("svg")))).map(each => each.outerHTML),
    labels: all(".wide .mark title").map(each => each.textContent),
    fills: [...new Set(all(".mark").map(each => frame.contentWindow.getComputedStyle(each).fill))],
    smallest: Math.min(...all("svg text").map(each => box(each).height)),
    names: all("#graph text").map(each => box(each).toJSON()),
    pending: all("#pipeline rect.orange").filter(each => box(each).width > 0).length,
  });
}
</script><pre id="found"></pre>"""


def measured(page, width):
    source = html.escape(page.read_text(encoding="utf-8"))
    frame = f'<iframe width="{width}" height="900" onload="measure(this)" srcdoc="{source}">'
    probe = page.with_name("probe.html")
    probe.write_text(f"{PROBE}{frame}</iframe>", encoding="utf-8")
    profile = f"--user-data-dir={page.with_name('profile')}"
    command = [CHROMIUM, *FLAGS, profile, "--dump-dom", probe.as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()
    return json.loads(html.unescape(re.search('<pre id="found">(.*?)</pre>', dom)[1]))


def test_a_pipelined_run_shows_all_its_charts(tmp_path):
    page = tmp_path / "run.html"
    edges = generate("hub-chain", 140)
    arbormpc.maximal_independent_set(edges, profile="stress", check="solution", report=page)
    found = measured(page, 1100)
    assert (found["verdict"], found["verdictTop"] < 100) == ("No check failed", True)
    assert found["charts"] == ["pipeline", "graph", "stages", "sent", "words"]
    assert found["firstChartEnds"] < 600
    assert (found["overflow"], found["clipped"]) == (0, [])
    assert (len(found["labels"]), len(found["fills"])) == (140, 2)
    assert found["pending"] > 0


def test_labels_stay_text_and_a_phone_needs_no_sideways_scrolling(tmp_path):
    page = tmp_path / "run.html"
    labels = ["<script>1</script>", "</title><img src=x>", '" onerror="1', "&amp;", "<!--", "東京"]
    arbormpc.maximal_matching(nx.path_graph(labels), report=page)
    found = measured(page, 400)
    assert sorted(found["labels"]) == sorted(labels)
    assert (found["active"], found["overflow"], found["clipped"]) == (0, 0, [])


def test_names_do_not_overprint_and_stay_legible_on_a_phone(tmp_path):
    page = tmp_path / "run.html"
    arbormpc.maximal_matching(nx.les_miserables_graph(), check="solution", report=page)
    found = measured(page, 390)
    assert (found["overflow"], found["smallest"] > 10, len(found["names"]) > 45) == (0, True, True)
    for one, other in permutations(found["names"], 2):
        apart = (one["right"], other["left"]), (other["right"], one["left"])
        assert any(a <= b + 1 for a, b in apart) or abs(one["top"] - other["top"]) > 10
