"""The types that the checker's steps hand each other."""
