"""The claims about the model and its primitives, which hold for every algorithm."""
