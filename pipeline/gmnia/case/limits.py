"""How large an input may be. Each limit lies far above real use, and is tested before any slow work starts."""

MOST_LOADS = MOST_RESTRAINTS = MOST_SPANS = 200
# The positions of all the restraints together.
MOST_POSITIONS = 400
MOST_KEYS = 20_000
# Those of all lists together. A stored case holds its measured curves, with two numbers to a point.
MOST_VALUES = 1_500_000
MOST_NESTING = 20
LARGEST_NUMBER = 10**30
# The faults that one message lists.
MOST_PROBLEMS = 30
