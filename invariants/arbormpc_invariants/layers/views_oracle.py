"""Our balanced exponentiation on one processor, with the whole forest in sight."""

from collections.abc import Iterator

from arbormpc_invariants.layers.bounds import Dials
from arbormpc_invariants.layers.forest import Forest

Pair = tuple[int, int]


class Views:
    """`seen[v][u]` maps what v knows in the direction u to (its distance, its first hop back)."""

    def __init__(self, forest: Forest, dials: Dials) -> None:
        self._forest, self._dials = forest, dials
        self.seen = {v: {u: {u: (1, v)} for u in around} for v, around in forest.around.items()}

    def pairs(self) -> set[Pair]:
        return {(v, w) for v, view in self.seen.items() for part in view.values() for w in part}

    def repetitions(self) -> Iterator[set[Pair]]:
        """The pairs (owner, other) that each repetition adds, up to the first that adds none."""
        for _ in range(self._dials.repetitions):
            yield (learnt := self._repeat())
            if not learnt:
                return

    def _repeat(self) -> set[Pair]:
        x, k = self._dials.subtree, self._dials.radius
        known = {v: sum(map(len, view.values())) for v, view in self.seen.items()}
        learnt, curious = set[Pair](), set()
        for v, view in self.seen.items():
            counts = {u: self._probe(part, known) for u, part in view.items()}
            full = [u for u in view if counts[u] > x * k]
            if not view or len(view) > x + 1 or len(full) > 1:
                continue
            if not full:
                curious.add(v)
            largest = max(view, key=lambda u: (counts[u], u))
            clear = full or all(counts[largest] >= k * counts[u] for u in view if u != largest)
            found = {u: self._fetch(view[u]) for u in view if not clear or u != largest}
            if not clear:
                del found[max(found, key=lambda u: (len(found[u]), u))]
            learnt |= {(v, w) for u in found for w in found[u] if w not in view[u]}
        for v, w in learnt | {(w, v) for v, w in learnt if w in curious}:
            path = self._forest.path(v, w)
            assert path
            self.seen[v][path[1]][w] = len(path) - 1, path[-2]
        return learnt

    def _probe(self, part: dict[int, Pair], known: dict[int, int]) -> int:
        inner = [(w, back) for w, (hops, back) in part.items() if hops < self._dials.radius]
        return len(part) + sum(known[w] - len(self.seen[w][back]) for w, back in inner)

    def _fetch(self, part: dict[int, Pair]) -> set[int]:
        """All that the direction would then hold."""
        return set(part) | {
            other
            for w, (near, back) in part.items()
            if near < self._dials.radius
            for direction, theirs in self.seen[w].items()
            if direction != back
            for other, (far, _) in theirs.items()
            if near + far <= self._dials.radius
        }

    def sets(self) -> dict[int, set[int]]:
        """Each owner with its small and complete directions, if it lacks at most one."""
        x, k, sets = self._dials.subtree, self._dials.radius, {}
        for v, view in self.seen.items():
            small = {u: part for u, part in view.items() if len(part) <= x}
            complete = [
                part
                for u, part in small.items()
                if all(w in part for w in self._forest.toward(v, u, k))
            ]
            if 1 + sum(map(len, small.values())) <= 2 * x and len(complete) >= len(view) - 1:
                sets[v] = {v}.union(*complete)
        return sets
