"""Service speed, and the availability of machinery.

- `propulsion`: the speed V at which the propeller's thrust T meets the resistance, (1 − t) T = R(V), within the power
  that the engine can give. Velocities are in the ship's axes, x ahead, and a heading of π is from ahead.
- `markov`: the chances p of a machine's states, from dp/dt = p Q. Off its diagonal, Q holds the rates of transition,
  and each of its rows adds up to zero.

All is in SI, but that a propeller's speed is in turns a second.
"""
