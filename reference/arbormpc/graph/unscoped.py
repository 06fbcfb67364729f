"""A user's program may have no scopes. Its memory is then given back when Python forgets it."""

from weakref import finalize

from arbormpc.graph.scopes import Lease


def end_when_forgotten(lease: Lease) -> None:
    """Let a lease outside all scopes end once Python forgets it, so that a loop fills no machine.

    When that is depends on the interpreter, and so do the peaks of such a program.
    """
    lease.free = finalizer = finalize(lease, lease.free)
    finalizer.atexit = False
