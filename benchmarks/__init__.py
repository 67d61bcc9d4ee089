"""How fast perceptdocs is, and how often it is right. None of this is installed with the package."""
