"""The benchmark of the default method."""
