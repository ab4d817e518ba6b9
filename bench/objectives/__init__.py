"""The benchmark of the norms and the weighted costs."""
