"""The claims about Theorem 2."""
