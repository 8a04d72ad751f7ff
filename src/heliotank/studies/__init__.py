"""Many designs at once: sweeps, batches, optimisation and validation, and their storage."""
