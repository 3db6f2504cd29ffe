"""The shared library, and calls into it."""
