"""Wrong steps that the tests of more than one file plant."""

from attrs import evolve


def add_one_hop(real, balls, route, further):
    """No record beyond the next hop is sent, so the radius gains `further` hops too few."""
    has_grown = yield from real(balls, route, 0)
    balls._home = evolve(balls._home, radius=balls.radius - further)
    return has_grown


def skip_three_halvings(real, key, vertex, halvings, bits):
    return real(key, vertex, max(1, halvings - 3), bits)


def find_nobody_left(real, *given):
    yield from real(*given)
    return (0,)
