"""Weather, sun and mains water."""
