"""What the user said: the schema, its units, and the files that hold it."""
