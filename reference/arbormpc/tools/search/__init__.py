"""Looking for a run that fails: at random with `fuzz`, and over all coins with `exhaust`."""
