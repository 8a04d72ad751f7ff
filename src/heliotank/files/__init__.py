"""Reading users' files and writing ours. Every reader decodes and splits its tables here."""
