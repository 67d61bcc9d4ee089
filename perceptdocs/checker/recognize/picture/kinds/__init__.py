"""What a picture is: a chart, a dashboard, words, a photograph or a mere graphic. `sorting.py` gives the order."""
