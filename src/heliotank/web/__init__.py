"""The calculator as a web page, and its JSON API."""
