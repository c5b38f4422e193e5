"""The one error that fitting raises."""


class FitError(Exception):
    """The data cannot support the model. The message names the term and is meant for users."""
