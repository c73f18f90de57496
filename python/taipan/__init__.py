"""Taipan, a Python type checker and language server. This package only starts it."""
