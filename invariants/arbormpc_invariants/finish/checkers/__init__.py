"""The claims about the algorithms that finish a graph of low degree."""
