"""Recognition: from a drawing to a scene. It knows charts, and nothing of file formats or of readers' eyes."""
