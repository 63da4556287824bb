"""Audits QuantEcon's value iteration on Gymnasium's FrozenLake.

pip install gymnasium quantecon
"""
import warnings

import gymnasium  # type: ignore[import]
import quantecon  # type: ignore[import]

import rmdp

DISCOUNT = 0.99

# The lake's thirds are floats, which sum to 1 + 4e-17. rmdp mends that, and would say so.
warnings.filterwarnings("ignore", ".*do not sum to exactly 1", rmdp.Notice)
lake = rmdp.Model.from_gymnasium(gymnasium.make("FrozenLake-v1", map_name="8x8"))
P, R, _ = lake.arrays()
ddp = quantecon.markov.DiscreteDP(R, P.transpose(1, 0, 2), DISCOUNT)

# With this epsilon, value iteration aims for values within half of it.
EPSILON = 1e-6
for sweeps in (ddp.max_iter, 10_000):
    found = ddp.solve("value_iteration", epsilon=EPSILON, max_iter=sweeps)
    audit = rmdp.audit(lake, discount=DISCOUNT, value=found.v, policy=found.sigma,
                       tolerance=EPSILON)
    print(f"At most {sweeps} sweeps: {audit}")
