"""LOCAL algorithms as pure rules for one vertex, played round by round or inside balls.

A *message* is one integer that a vertex says to a neighbour. A *letter* is a message on its way, as
a row (receiver, sender, message). A *time* is the number of a LOCAL round, and counts from 0.
"""

from arbormpc.local.anyones import play_rule
from arbormpc.local.in_balls import play_in_balls
from arbormpc.local.round_by_round import play
from arbormpc.local.rule import Heard, Rule

__all__ = ["Heard", "Rule", "play", "play_in_balls", "play_rule"]
