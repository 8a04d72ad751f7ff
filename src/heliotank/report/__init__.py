"""Results for people: figures, charts, the system's drawing and self-contained pages."""
