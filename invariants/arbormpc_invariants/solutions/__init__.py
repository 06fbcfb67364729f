"""The claims about each problem's answer, whichever algorithm has found it."""
