"""The generalised motorcycle graph, by three algorithms, in exact arithmetic."""
