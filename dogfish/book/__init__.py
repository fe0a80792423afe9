"""Finding, running, recording and rendering the book's notebooks. Internal."""
