"""The finishers, which solve the graph of low degree that the degree reduction leaves.

Ghaffari and Uitto's finisher is best read in this order:

- `item` and `algorithm2` are their LOCAL algorithm, and `marks_first` is a quicker variant of it.
- `ghaffari_uitto` runs that on each degree class: first `shattering`, and then `gathering`.
- `compressed` plays a phase in balls, and `too_large` is the fallback where balls do not fit.
"""

PLACE = 2
