"""A user's own palette: which of its colours fail, and the nearest palette that passes.

static/js/palette/ mirrors this package, and a test holds the two to the same answers.
"""
