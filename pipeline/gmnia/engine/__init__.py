"""The solvers, and the bricks that both of them solve. The analysis reaches them through `protocol`."""
