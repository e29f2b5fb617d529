"""From a file of any format to its features. Start from `read_features` in `files.py`."""
