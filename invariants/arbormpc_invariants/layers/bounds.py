"""The constants of a run, and the bounds that follow from them."""

from math import floor, log2

from attrs import frozen

from arbormpc_invariants.claims import Subject
from arbormpc_invariants.layers.forest import peeling_layers


@frozen
class Dials:
    """The x and k of Grunau et al.: the largest small `subtree`, and the `radius` of a view."""

    subtree: int
    radius: int

    @classmethod
    def of(cls, subject: Subject) -> "Dials":
        constants = subject.constants
        subtree = constants["subtree_size"] or floor(subject.n ** constants["subtree_exponent"])
        subtree = max(1, min(subtree, subject.n))
        return cls(subtree, constants["view_radius"] or good_radius(subtree))

    @property
    def makes_good_sets(self) -> bool:
        return self.radius >= good_radius(self.subtree)

    @property
    def repetitions(self) -> int:
        return 2 * floor(log2(self.radius)) + 4

    def most_left(self, vertices: int) -> int:
        """The most vertices that an iteration leaves, by Lemma 7 for paths of three vertices.

        If the views are too short for good sets, the lemma holds only for x = 0.
        """
        return 6 * vertices // (self.subtree * self.makes_good_sets + 7)

    def iterations(self, vertices: int) -> int:
        """The most iterations, which are O(1/delta) if x is n^(delta/10)."""
        return 1 + self.iterations(self.most_left(vertices)) if vertices else 0

    def entries(self, vertices: int) -> int:
        """The most entries in all views: n poly(k), whatever x is.

        Root each tree anywhere, and let D(v) count the descendants of v within 2k hops, so that all
        D(v) add up to 2kn at most. By `layers.balanced`, v fetches at most k D(v) vertices toward
        the root, and D(v) away from it. Learning back doubles that, and the neighbours add 2n.
        """
        return 2 * vertices + 2 * (self.radius + 1) * 2 * self.radius * vertices


def good_radius(subtree: int) -> int:
    """The 3L + 1 hops that the largest set must reach in order to be good."""
    return 3 * peeling_layers(2 * subtree) + 1


def offset(vertices: int) -> int:
    """The layers that each iteration has to itself."""
    return peeling_layers(vertices) + 1
