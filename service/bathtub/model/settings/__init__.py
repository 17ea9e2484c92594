"""The settings file, section by section."""
