"""Recognition for a chart that is only pixels. `scene.py` gives the order of the steps.

A tolerance in `_PIXELS` is in the picture's own pixels, as smoothing and compression are. One in `_PX` is in the unit
of `unit.py`, and one in `_LEVELS` is in a channel's levels, of 255.
"""
