"""How far the savings can be trusted: against published projects, other simulators and users' own."""
