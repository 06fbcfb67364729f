"""Running every outcome of a run's yes-or-no coins, as a model checker does.

The outcomes form a tree: which coin is flipped next depends on those before it. A run follows one
path, whose start is chosen and whose rest the seed settles. For each coin on that rest, a later
run takes the other branch.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from attrs import define, evolve, field

from arbormpc.formats.coins import LATEST_FIRST, Coin
from arbormpc.preparing.setting import Setting
from arbormpc.solving.running import Progress, carry_out, monitor_for, prepare
from arbormpc.tools.search.cases import Case
from arbormpc.tools.search.shrinking import Shrinker
from arbormpc.tools.search.trying import Counterexample, round_limit
from arbormpc.trace.conjectures import FaultyConjecture
from arbormpc_invariants.coins import NO, YES, Seed, Toss

Path = list[tuple[Toss, bool]]

_OF_THE_PRIMITIVES = ("components-shrink", "components-lead")
"""These coins change only the cost, so they are varied only on request."""


@define
class Exhaustion:
    """`varied` has the tosses that some run flipped, by the name of their coin."""

    outcomes: int = 0
    complete: bool = False
    varied: dict[str, set[Toss]] = field(factory=lambda: defaultdict(set))
    failure: Counterexample | None = None


def exhaust(
    case: Case, names: Collection[str], limit: int, progress: Progress | None = None
) -> Exhaustion:
    """Stop at the first failure, or after `limit` outcomes. The case's own chosen coins stay."""
    setting, result = prepare(case.problem, case.graph, case.options), Exhaustion()
    # A branch is a path, and the place at which it leaves that path.
    branches: list[tuple[Path, int]] = [([], -1)]
    while branches and result.outcomes < limit:
        earlier, place = branches.pop()
        start = [*earlier[:place], (earlier[place][0], not earlier[place][1])] if earlier else []
        flips, error = _follow(case, setting, start)
        path = [flip for flip in flips if _is_varied(flip[0], names, setting)]
        result.outcomes += 1
        for toss, _ in path:
            result.varied[toss[0]].add(toss)
        if error:
            result.failure = _with_fewest_coins(case, path, error)
            return result
        chosen = dict(start)
        path = start + [flip for flip in path if flip[0] not in chosen]
        branches += [(path, place) for place in range(len(start), len(path))]
        if progress:
            progress(f"at least {len(branches):,} to go")
    result.complete = not branches
    return result


def _is_varied(toss: Toss, names: Collection[str], setting: Setting) -> bool:
    seed, (name, phase, execution, vertex, other) = setting.task.seed, toss
    key = seed, name, phase, execution
    if isinstance(seed, Seed) and seed.outcome(key, vertex or 0, other or 0) is not None:
        return False
    return name in names if names else name not in _OF_THE_PRIMITIVES


def _follow(case: Case, setting: Setting, start: Path) -> tuple[Path, Exception | None]:
    """One run, with the flips that mattered in it.

    The machines also flip coins for vertices at the rim of a ball, whose results they throw away.
    An oracle flips only those that matter, so its flips are taken if there are any.
    """
    seed = setting.task.seed
    chosen = {toss: YES if heads else NO for toss, heads in start}
    chosen |= seed.chosen if isinstance(seed, Seed) else {}
    of_run, of_oracle = Seed(seed, chosen, logged=True), Seed(seed, chosen, logged=True)
    monitor = monitor_for(evolve(setting, task=evolve(setting.task, seed=of_oracle)), case.graph)
    setting, failure = evolve(setting, task=evolve(setting.task, seed=of_run)), None
    try:
        carry_out(setting, case.graph, monitor, round_limit())
    except FaultyConjecture:
        raise
    except Exception as error:
        failure = error
    return list((of_oracle.flips or of_run.flips or {}).items()), failure


def _with_fewest_coins(case: Case, path: Path, error: Exception) -> Counterexample:
    """The failure as a case that the command line can replay."""
    found = Counterexample(case, error)
    exact = [
        Coin(name, phase, numbers=(vertex or 0, other or 0), execution=execution, outcome=heads)
        for (name, phase, execution, vertex, other), heads in path
    ]
    for coins in ([*_readable(case, dict(path))], exact):
        if found.adopts(case.with_coins([*case.coins, *coins])):
            Shrinker(found.case, found.adopts).shrink_coins()
            break
    return found


def _readable(case: Case, flips: Mapping[Toss, bool]) -> Iterator[Coin]:
    """A vertex's coin gets its label, and a row of noes becomes one coin that waits."""
    labels = case.graph.labels
    of_numbers = {name for name, _, _, v, other in flips if other or (v or 0) >= len(labels)}
    rows: dict[Coin, dict[int, bool]] = defaultdict(dict)
    for (name, phase, execution, vertex, other), heads in flips.items():
        coin = Coin(name, phase, numbers=(vertex or 0, other or 0))
        rows[coin if name in of_numbers else Coin(name, phase, labels[vertex or 0])][execution] = (
            heads
        )
    for coin, outcomes in rows.items():
        first = next(
            at for at in range(LATEST_FIRST + 1) if outcomes.get(at, True) or at == LATEST_FIRST
        )
        if first and outcomes.get(first, first > 1):
            yield evolve(coin, first=first)
            outcomes = {at: heads for at, heads in outcomes.items() if at > first}
        yield from (evolve(coin, execution=at, outcome=heads) for at, heads in outcomes.items())
