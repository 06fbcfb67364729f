"""The explorer as a reader uses it: in Chromium, with the mouse and the keys."""

import networkx as nx
import pytest
from tests.trace.scenes import LITERAL, gap, traced

import arbormpc
from arbormpc import explore
from arbormpc.trace import Expand, Update

pytest.importorskip("playwright")

from docs.study.explorer import CHROMIUM, chromium, photograph

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on PATH")


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a file. The test fails if the page has an error, opens a dialog or asks for another."""
    page, path, troubles = browser.new_page(), tmp_path / "page.html", []
    for event in ("pageerror", "console", "dialog"):
        page.on(event, troubles.append)
    page.on("request", lambda request: request.url == path.as_uri() or troubles.append(request))

    def open_page(html, width=1280):
        path.write_text(html, encoding="utf-8")
        page.set_viewport_size({"width": width, "height": 760})
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert troubles == []


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def places(page):
    """The middle of each vertex on the screen, by its name."""
    script = """marks => marks.map(mark => {
        const { e, f } = mark.getScreenCTM();
        return [mark.textContent.split(": ")[0], [Math.round(e), Math.round(f)]];
    })"""
    return dict(page.eval_on_selector_all(".graph .mark", script))


def ringed(page, kind):
    script = "rings => rings.map(ring => ring.getBoundingClientRect().toJSON())"
    boxes = page.eval_on_selector_all(f".ring.{kind}", script)
    middles = [complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]
    return {v for v, at in places(page).items() if any(abs(complex(*at) - m) < 2 for m in middles)}


def test_a_reader_sees_where_vertex_10_is_dropped_and_why(visit):
    page = visit(explore(gap(LITERAL)).html)
    assert "only the unpipelined run chooses 10" in page.inner_text(".failures")
    assert ringed(page, "witness") == {"10"}
    page.click(".claims .failed")
    assert "ends as the sequential, unpipelined one does" in page.inner_text(".claim")
    page.click(".history .alarming")
    assert texts(page, ".title") == ["Update, phase 2"]
    assert page.inner_text(".listing [aria-current=true]").startswith("Update")
    assert "10, 11 and 13 are dropped while lagging" in page.inner_text(".sentence")
    why = page.inner_text(".history [aria-current=true]")
    assert "11 is no longer high, so no high vertex is within 6 hops" in why
    assert "LOCAL round 4 by a pending message from vertex 9" in page.inner_text(".history")
    assert "✓ pipeline.working-set" in texts(page, ".claims li")
    page.keyboard.press("f")
    assert texts(page, ".title") == ["Switch"]


def test_buttons_keys_and_slider_move_while_the_graph_stays(visit):
    run = gap()
    page, last = visit(explore(run).html), len(run.trace) - 1
    start = places(page)
    moves = [
        (lambda: page.keyboard.press("ArrowLeft"), 0),
        (lambda: page.click("#next"), 1),
        (lambda: page.keyboard.press("ArrowRight"), 2),
        (lambda: page.fill("#slider", "7"), 7),
        (lambda: page.keyboard.press("ArrowLeft"), 6),
        (lambda: page.click("#back"), 5),
        (lambda: page.click("#last"), last),
        (lambda: page.keyboard.press("Home"), 0),
        (lambda: page.get_by_label("Step 4: Simulate, phase 1").click(), 4),
        (lambda: page.select_option("#phase", "2"), 5),
        (lambda: page.keyboard.press("ArrowRight"), 7),
    ]
    for move, step in moves:
        move()
        assert (page.inner_text("#position"), places(page)) == (f"Step {step} of {last}", start)
    page.get_by_label("Zoom in").click()
    assert places(page) != start
    page.get_by_text("Fit").click()
    assert places(page) == start


def test_picking_a_vertex_shows_its_ball_and_its_machine(visit):
    run = gap()
    step = run.trace.of(Expand)[0]
    page, ball = visit(explore(run).html), step.balls[5]
    page.fill("#slider", str(run.trace.index(step)))
    page.mouse.click(*places(page)["5"])
    told = page.inner_text(".vertex")
    assert f"expanded, holds {len(ball.vertices)} vertices" in told
    assert f"The balls there take {ball.words:,} of S = 32,768 words" in told
    script = """(halo, places) => Object.keys(places).filter(name =>
        halo.isPointInStroke(new DOMPoint(...places[name]).matrixTransform(halo.getScreenCTM().inverse())))"""  # noqa: E501
    assert set(page.eval_on_selector(".halo", script, places(page))) == set(map(str, ball.vertices))
    page.fill("#find", "12")
    page.keyboard.press("Enter")
    assert ringed(page, "picked") == {"12"}
    page.keyboard.press("ArrowRight")
    after = f"Step {run.trace.index(step) + 1} of {len(run.trace) - 1}"
    assert page.inner_text("#position") == after
    page.reload()
    assert (page.inner_text("#position"), ringed(page, "picked")) == (after, {"12"})


def test_two_runs_open_where_they_first_differ(visit):
    page = visit(explore(gap(), gap(LITERAL)).html)
    assert "first differ here" in page.inner_text("#difference")
    assert texts(page, ".title") == ["Update, phase 2"] * 2
    assert ringed(page, "differs") == {"7", "8", "9", "10", "11", "13"}
    page.keyboard.press("ArrowLeft")
    assert (page.inner_text("#difference"), texts(page, ".ring")) == ("The runs agree so far.", [])
    page = visit(explore(gap(), gap(algorithm="unpipelined")).html)
    assert texts(page, ".title") == ["Initialize, phase 2", "Simulate, phase 1"]
    assert page.locator(".pane.waiting").count() == 1
    page.keyboard.press("End")
    assert page.inner_text("#difference").endswith("end in the same solution.")


def test_a_long_failure_leaves_its_witness_in_view_and_counts_it(visit):
    def claim(step: Update):
        return False, step.working

    claim.__doc__ = "This goes on and on. " * 60
    page = visit(explore(gap(invariants=[claim])).html)
    assert "8 of 23 witnesses are shown" in page.inner_text(".failures")[:120]
    banner = page.locator(".failures").bounding_box()
    assert min(y for _, y in places(page).values()) > banner["y"] + banner["height"]
    page.click(".failures summary")
    assert page.inner_text(".failures") == "Failed: claim"


def test_depths_are_shown_without_zooming(visit):
    run = traced("coloring")
    (step,) = run.trace.of("find-depths")
    page = visit(explore(run).html, width=900)
    page.fill("#slider", str(run.trace.index(step)))
    assert len(texts(page, ".graph .tag")) == len(step.depths)


def test_a_finger_drags_a_zoomed_graph_up_and_down(visit):
    page = visit(explore(gap()).html, width=390)
    page.get_by_label("Zoom in").click()
    box, before = page.locator(".graph").bounding_box(), places(page)["5"]
    finger = page.context.new_cdp_session(page)
    finger.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for kind, up in [("Start", 0), ("Move", 20), ("Move", 40), ("Move", 60), ("End", 60)]:
        points = [{"x": 150, "y": box["y"] + 150 - up}] * (kind != "End")
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    assert (places(page)["5"], page.locator(".graph").bounding_box()) == (
        [before[0], before[1] - 60],
        box,
    )


@pytest.mark.parametrize("name", ["matching", "finisher", "coloring"])
def test_every_step_has_its_line_and_its_legend(visit, name):
    page = visit(explore(traced(name), around="v1").html)
    script = """steps => Array.from({ length: steps }, () => {
        const count = selector => document.querySelectorAll(selector).length;
        const seen = [count(".listing [aria-current=true]"), count(".legend li") > 0];
        document.getElementById("next").click();
        return seen;
    })"""
    steps = len(traced(name).trace)
    assert page.evaluate(script, steps) == [[1, True]] * steps
    assert texts(page, ".title") == ["End"]


def test_labels_stay_text_and_a_phone_needs_no_sideways_scrolling(visit):
    labels = ["</script><script>alert(1)</script>", "<img src=x>", '" onerror="1', "&amp;", "<!--"]
    labels += ["東京", "$script", "__proto__", "w" * 200]

    def claim(step):
        """<img src=x>"""
        return False, labels

    with pytest.raises(arbormpc.InvariantViolation) as caught:
        arbormpc.maximal_matching(nx.path_graph(labels), invariants=[claim])
    page = visit(explore(caught.value, around=labels[-1]).html, width=380)
    assert sorted(places(page)) == sorted(labels)
    assert "<img src=x>" in page.inner_text(".failures")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
    assert page.evaluate("document.documentElement.scrollWidth") == 380
    boxes = [label.bounding_box() for label in page.locator(".graph text").all()]
    assert len(boxes) == len(labels)
    assert all(box["x"] >= 14 and box["x"] + box["width"] <= 366 for box in boxes)


def test_two_pages_in_one_notebook_keep_to_themselves(visit):
    empty = arbormpc.color_forest([], trace=True)
    page = visit("<meta charset=utf-8>" + "".join(explore(r)._repr_html_() for r in (gap(), empty)))
    one, other = (page.frame_locator("iframe").nth(index) for index in (0, 1))
    one.locator("#next").click()
    titles = [frame.locator(".title").inner_text() for frame in (one, other)]
    assert titles == ["Initialize, phase 1", "Start"]


def test_the_readme_picture_can_be_taken(browser, tmp_path):
    photograph(browser, tmp_path / "explorer.png")
    assert (tmp_path / "explorer.png").read_bytes().startswith(b"\x89PNG")
