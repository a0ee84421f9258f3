"""exam.toml as text: changing one value, and leaving every other byte alone."""
