"""From a user's table to a report. One module per command; the package's top exports each."""
