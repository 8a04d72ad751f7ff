"""Collector ratings: our catalogue, users' libraries, and what the figures mean for sunlight."""
