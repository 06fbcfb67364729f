"""The lemmas of the strict decomposition and its colouring, as laws over the journal."""
