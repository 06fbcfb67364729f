"""`constants`, `invariants NAME`, and what `--set` makes of the constants' declarations."""

import json

import pytest
from docs.study import constants as manual
from tests.running import TWO_PHASES, family, run

from arbormpc.algorithms import ALGORITHMS
from arbormpc.preparing.options import Options
from arbormpc.preparing.profiles import CONSTANTS, PROFILES, profile_with
from arbormpc.preparing.setting import unused_constants
from arbormpc_invariants.catalogue import INVARIANTS

NAMES = {name: problem for problem, algorithms in ALGORITHMS.items() for name in algorithms}


def test_every_constant_is_listed_with_values_that_set_takes(cli):
    listed = json.loads(cli("constants --json").out)["constants"]
    headings = [line for line in cli("constants").out.splitlines() if not line.startswith(" ")]
    for name, profile in PROFILES.items():
        assert {each["name"]: each["values"][name] for each in listed} == profile.constants()
        shown = {
            line.split()[0]: line.partition(f"{name} ")[2].split(",")[0].rstrip("]")
            for line in headings
        }
        assert profile_with("practical", shown) == profile


def test_declarations_name_no_symbol_twice():
    symbols = [about.symbol for about in CONSTANTS.values() if about.symbol]
    assert len({*symbols, *CONSTANTS}) == len(symbols) + len(CONSTANTS)


def test_the_manual_has_the_tables_of_the_declarations():
    page = manual.PAGE.read_text(encoding="utf-8")
    stale = [part for part, table in manual.tables().items() if table not in page]
    assert stale == [], "run python -m docs.study.constants"


def test_a_symbol_is_its_constant(cli):
    line = "mis gen:star:9 --set"
    by_symbol = cli(line, "s=2", "--set", "t=3", "--set", "r=12")
    assert by_symbol == cli(line, "speed=2", "--set", "lag=3", "--set", "passes=2")
    assert "speed=2, lag=3, passes=2" in by_symbol.out
    assert profile_with("stress", {"N": 4, "s": None}).constants().items() >= {
        ("peeling_iterations", 4),
        ("speed", None),
    }
    assert cli("constants s") == cli("constants speed")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("mis gen:path:3 --set r=7", "cannot set r to '7': it must be a multiple of 6"),
        ("mis gen:path:3 --set s=0", "cannot set s to '0'"),
        ("mis gen:path:3 --set s=2 --set speed=3", "s and speed are the same constant"),
        ("mis gen:path:3 --set K=9", "K follows from executions_factor"),
        ("mis gen:path:3 --set S=9", "--local-memory"),
        ("constants pace", "unknown constant 'pace'; choose from memory_factor"),
        ("invariants mis.maximum", "did you mean mis.maximal"),
        ("invariants zzz", "arbormpc invariants lists them"),
    ],
)
def test_bad_input(cli, line, cause):
    ran = cli(line)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err


@pytest.mark.parametrize(
    ("line", "unused"),
    [
        ("mis gen:path:5 --set t=3 --set stall_factor=1 --set memory_floor=2000", []),
        ("mis gen:path:5 --algorithm unpipelined --set t=3 --set s=2", ["t"]),
        ("mis gen:path:5 --set finisher=luby --set stall_factor=1", ["stall_factor"]),
        ("mis gen:path:5 --algorithm ghaffari-uitto --set finisher=luby", ["finisher"]),
        ("color gen:path:5 --set N=2 --set throttle=0.5", ["throttle"]),
        ("color gen:path:5 --local-memory 2000 --set memory_floor=9", ["memory_floor"]),
        ("compare mis gen:path:5 --set N=2 --set t=3", []),
        ("compare matching gen:path:5 --set small_component=2 --set t=3", ["small_component"]),
        ("plan --vertices 99 --set N=2 --set t=3", ["N"]),
    ],
)
def test_an_unused_constant_gets_a_notice(cli, line, unused):
    ran = cli(line, "--json")
    assert (ran.status, json.loads(ran.out)["schema"]) == (0, 1)
    assert [notice.split()[2] for notice in ran.err.splitlines()] == unused
    assert ran.err.count("has no effect") == len(unused)


@pytest.mark.parametrize("algorithm", NAMES)
def test_what_is_called_unused_changes_nothing(algorithm):
    """Each such constant is moved to its value in `paper`, or else away from that in `stress`."""
    stress, paper = PROFILES["stress"].constants(), PROFILES["paper"].constants()
    others = paper | {"finisher": "luby", "keep_lagging": False, "degree_exponent": 0.8}
    unused = {
        name: value
        for name, value in others.items()
        if value != stress[name]
        and any(
            unused_constants([ALGORITHMS[NAMES[algorithm]][algorithm]], Options(set={name: value}))
        )
    }
    problem = NAMES[algorithm]
    graph = family("kary-tree", 100) if problem == "coloring" else TWO_PHASES
    options = {"algorithm": algorithm, "profile": "stress", "check": "none"}
    plain, changed = (run(problem, graph, constants=each, **options) for each in ({}, unused))
    assert len(changed.notices) == len(unused) > 0
    assert (changed.solution, changed.cost) == (plain.solution, plain.cost)


def test_invariants_shows_one_claim_or_a_group(cli):
    one = cli("invariants mis.maximal").out
    assert one.startswith("mis.maximal  [always]")
    assert INVARIANTS["mis.maximal"].claim in " ".join(one.split())
    group = json.loads(cli("invariants mis --json").out)["invariants"]
    assert [each["name"] for each in group] == ["mis.independent", "mis.maximal"]
