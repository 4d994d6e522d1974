"""The settings: their defaults, their types, and how they are read and varied."""
