"""How much hot water is drawn in each hour."""
