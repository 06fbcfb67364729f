"""A `Setting` in, a checked `Run` out."""
