"""A run before it starts: options in, a `Setting` out."""
