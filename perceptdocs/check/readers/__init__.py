"""One reader per format. Each turns a file into a Drawing, and knows nothing of charts."""
