"""The built-in solver: the bricks that ccx solves, solved in this process with numba and scipy.

Only `solver` and `cache` can be imported without numba.
"""
