"""From the engine's totals to savings, the incentive and the result that users keep."""
