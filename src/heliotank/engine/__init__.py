"""The simulation kernels: numbers in, numbers out.

Callers describe systems with `parameters`, which needs only numpy, and pass them to `run`, which
loads numba. `step.advance` is the place to start reading the physics.

Inside the engine temperatures are in °C and all else is SI. A `rate` is a flow's heat capacity
rate in W/K. A `flow` is that rate times the step, in J/K, and compares directly with a node's
heat capacity.
"""
