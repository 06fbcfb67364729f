"""The constants of the strict decomposition, and their values in each profile."""

from math import floor

from attrs import evolve, frozen
from attrs.validators import ge, le

from arbormpc.constants import Constants, constant


@frozen
class Reach:
    """Subtrees of up to `subtree` vertices (x) are layered from views of `radius` hops (k)."""

    subtree: int
    radius: int

    @property
    def largest_set(self) -> int:
        """The most vertices of a set: a small subtree, and one more direction that is no larger."""
        return 2 * self.subtree

    @property
    def full(self) -> int:
        """The count above which a direction is *full*: it surely has more than x vertices.

        A probe counts a vertex up to k times, hence the factor.
        """
        return self.subtree * self.radius

    @property
    def repetitions(self) -> int:
        """The O(log k) steps in which views grow. Every checked run tests that they suffice."""
        return 2 * self.radius.bit_length() + 2


@frozen(kw_only=True)
class LayersConstants:
    subtree_exponent: float = constant(
        "x is n to this power, unless subtree_size gives it. It stands for delta/10.",
        limits=[ge(0), le(1)],
        tried=[0, 0.5],
    )
    subtree_size: int | None = constant(
        "An iteration layers every subtree of at most so many vertices.",
        limits=[ge(1), le(10**6)],
        symbol="x",
        tried=[None, 1, 2, 12],
    )
    view_radius: int | None = constant(
        "The hops that a view reaches. none is 3 ceil(log(2x + 1)) + 1, as a good set needs.",
        limits=[ge(1), le(1000)],
        symbol="k",
        tried=[1, 2, 4],
    )

    def reach(self, vertices: int) -> Reach:
        subtree = self.subtree_size or floor(vertices**self.subtree_exponent)
        subtree = max(1, min(subtree, vertices))
        return Reach(subtree, self.view_radius or 3 * (2 * subtree).bit_length() + 1)


PAPER = LayersConstants(subtree_exponent=0.05, subtree_size=None, view_radius=None)
LAYERS = Constants("layers", paper=PAPER, practical=PAPER, stress=evolve(PAPER, subtree_size=5))
