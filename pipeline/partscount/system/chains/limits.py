"""The sizes past which a chain is refused. docs/methods.md states them."""

MAX_STATES = 1_000_000
MAX_TRANSITIONS = 12_000_000
# For nested or shared logic, whose states are found one at a time.
MAX_EXPLORED_TRANSITIONS = 2_500_000
MAX_DENSE_STATES = 1_500
# A solve is refused if an estimate of its time, on a slow machine, passes this. The estimate only counts operations.
MAX_SOLVE_SECONDS = 120.0
