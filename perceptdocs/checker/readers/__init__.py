"""Reading: from a file to what it draws. Each reader knows its format, and nothing of charts."""
