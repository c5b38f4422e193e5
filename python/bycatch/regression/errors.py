"""The errors that fitting raises."""


class FitError(Exception):
    """The data cannot support the model. The message names the term and is meant for users."""


class TermError(FitError):
    """One term's effect is infinite or undefined on these rows. The rest may fit without it."""

    def __init__(self, term: str, cause: str) -> None:
        super().__init__(cause)
        self.term = term


def reason_for(error: Exception) -> str:
    """What users are told. Whatever stops one fit must not stop the other results."""
    return str(error) if isinstance(error, FitError) else f"the fit failed: {error!r}"
