"""What only the command and the Python function need: processes, time limits, other programs and native libraries."""
