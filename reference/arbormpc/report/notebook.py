"""The compact table that a notebook shows for a run."""

from collections.abc import Mapping

from arbormpc.report import summary
from arbormpc.report.account import Result, Setup
from arbormpc.report.markup import html, tag
from arbormpc_invariants.claims import Check


def notebook_table(setup: Setup, result: Result, checks: Mapping[str, Check]) -> str:
    cost = result.cost
    rows = [
        (summary.TITLES[setup.problem], summary.solution_size(setup, result)),
        ("graph", ", ".join(summary.graph_facts(setup))),
        ("run", ", ".join(summary.run_facts(setup))),
        ("paper", "; ".join(setup.view.remarks(setup, result))),
        ("rounds", summary.rounds_heading(cost) + ", ".join(summary.busy_stages(cost))),
        ("nothing to do", ", ".join(summary.idle_stages(cost))),
        ("memory", ", ".join(summary.memory_facts(setup, result))),
        *(
            (status, ", ".join(names) + why)
            for (status, why), names in summary.check_groups(checks).items()
        ),
        ("reached", ", ".join(summary.situations(result))),
    ]
    left = "text-align:left"
    lines = (
        tag("tr", tag("th", heading, style=left), tag("td", text, style=left))
        for heading, text in rows
        if text
    )
    return html(tag("table", *lines))
