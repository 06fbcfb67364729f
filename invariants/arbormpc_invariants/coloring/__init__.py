"""What must hold of the colouring of Theorem 2."""
