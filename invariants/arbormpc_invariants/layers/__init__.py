"""What must hold of the deterministic 3-colouring (Grunau, Latypov, Maus, Pai and Uitto)."""
