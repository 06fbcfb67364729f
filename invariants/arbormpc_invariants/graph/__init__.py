"""The claims about a graph on machines and its balls, whichever algorithm uses them."""
