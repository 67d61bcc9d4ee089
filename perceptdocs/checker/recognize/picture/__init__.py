"""What pixels alone say is text, a gridline or a series. Sizes here are the picture's own pixels."""
