"""`python -m heliotank`."""

from heliotank.cli.main import main

main()
