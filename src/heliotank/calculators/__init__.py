"""Closed-form tools for the start of a design.

Each takes keywords whose values are written as in a scenario, and gives a dict whose keys carry
their units. Bad input raises `InputError`.
"""

from heliotank.calculators._collector import collector
from heliotank.calculators._heater import heater
from heliotank.calculators._household import household
from heliotank.calculators._mains import mains
from heliotank.calculators._peak import peak

__all__ = ["collector", "heater", "household", "mains", "peak"]
