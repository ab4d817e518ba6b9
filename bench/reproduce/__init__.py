"""Rebuilds the tables and figures of the paper by running the mmcc program."""
