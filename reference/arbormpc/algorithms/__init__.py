"""The built-in algorithms, each in a folder of its own."""
