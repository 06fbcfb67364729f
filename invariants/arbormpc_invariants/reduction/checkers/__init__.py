"""The claims about the degree reduction of Theorem 1."""
