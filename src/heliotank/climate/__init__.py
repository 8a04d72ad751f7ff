"""Weather, sun and mains water.

pvlib takes a second to load, so it is imported where it is used and a bad file is refused sooner.
"""
