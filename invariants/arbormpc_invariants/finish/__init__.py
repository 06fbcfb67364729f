"""What must hold of the finishers."""
