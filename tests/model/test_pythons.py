"""The check of purity on each Python: it reads this one, and says so where it cannot."""

import re
import sys
import tomllib

import pytest
from tests.model.harness import refused, run_step, stores

import arbormpc
from arbormpc.model import bytecode, purity
from arbormpc.model.bytecode import Reach
from arbormpc.model.known_steps import HONEST

from_3_15 = pytest.mark.skipif(sys.version_info < (3, 15), reason="it needs Python 3.15")


def test_this_python_is_understood():
    assert purity.blindness() is None


def test_the_honest_step_is_one_that_runs():
    assert stores(run_step(HONEST), "t/moved") == [((2, 0),), ((3, 0),), ((4, 0),)]


def misses_writes(code):
    reach = bytecode.reach_of(code)
    return Reach(reach.loaded, reach.mentioned, None)


def crashes(code):
    raise IndexError("no such opcode")


STRANGE_PYTHONS = {
    "hides what code loads": (lambda code: Reach((), (), None), "admits a step that reads a list"),
    "hides writes": (misses_writes, "admits a step that assigns to a global"),
    "generates code": (lambda code: Reach(("eval",), (), None), "refuses an honest step"),
    "cannot be disassembled": (crashes, "ends in IndexError: no such opcode"),
}


@pytest.fixture(params=STRANGE_PYTHONS.values(), ids=STRANGE_PYTHONS)
def mistake(request, monkeypatch):
    """What the check gets wrong on a Python whose bytecode it misreads."""
    reach_of, mistake = request.param
    monkeypatch.setattr(purity, "reach_of", reach_of)
    purity.blindness.cache_clear()
    yield mistake
    purity.blindness.cache_clear()


def test_a_right_run_passes_on_a_python_that_is_misread(mistake):
    run = arbormpc.maximal_independent_set([(0, 1), (1, 2)])
    assert run.checks["model.purity"].status == "skipped"
    assert mistake in run.checks["model.purity"].reason
    assert run.checks["mis.maximal"].status == run.checks["model.words"].status == "passed"


def step_from(source):
    namespace = {"__name__": "user"}
    exec(source, namespace)
    return namespace["step"]


@from_3_15
def test_a_frozendict_is_a_constant_unless_it_holds_a_list():
    source = "K = frozendict(a={})\nstep = lambda machine: machine.put('t', [(len(K['a']),)])"
    assert stores(run_step(step_from(source.format("(1, 2)"))))[0] == ((2,),)
    with refused("model.purity", "uses K, and a list"):
        run_step(step_from(source.format("[1, 2]")))


@from_3_15
def test_a_lazy_import_is_judged_as_its_module():
    source = "lazy import {} as module\nstep = lambda machine: machine.put('t', [(module.{},)])"
    assert stores(run_step(step_from(source.format("math", "isqrt(9)"))))[0] == ((3,),)
    with refused("model.purity", "module time"):
        run_step(step_from(source.format("time", "time_ns()")))


def test_tox_and_ci_run_the_pythons_that_the_package_names(pytestconfig):
    def read(name):
        return (pytestconfig.rootpath / name).read_text(encoding="utf-8")

    classifiers = " ".join(tomllib.loads(read("pyproject.toml"))["project"]["classifiers"])
    named = re.findall(r"Python :: 3\.(\d+)", classifiers)
    (environments,) = re.findall(r"env_list = (.*)", read("tox.ini"))
    assert re.findall(r"py3(\d+)", environments) == named
    assert re.findall(r"newest=3\.(\d+)", read(".ci/run")) == named[-1:]
