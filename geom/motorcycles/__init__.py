"""The generalised motorcycle graph of Huber and Held, in exact arithmetic."""
