"""What a file's coordinates mean. Start from `choose_projection` in `choice.py`."""
