"""Scores the checker on real charts and documents, in a folder that a maintainer has gathered."""
