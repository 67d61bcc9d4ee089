"""What the pages need computed: each module has a `make(displays)` that returns a ChapterOutput."""
