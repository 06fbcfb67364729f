"""What must hold of the degree reduction of Theorem 1."""
