"""Between Python's values and the library's. No other package is imported unless it is in use."""
