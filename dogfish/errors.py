"""The one family of errors. Each message names the cause and a remedy."""

__all__ = ["DogfishError", "FitError", "InputError"]


class DogfishError(Exception):
    """Anything that the user, not the program, can put right."""


class InputError(DogfishError, ValueError):
    """A file, a value or an option cannot be used."""


class FitError(DogfishError):
    """The data cannot support the estimate, or the fit did not converge."""
