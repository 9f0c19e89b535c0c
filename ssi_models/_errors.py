"""What we tell a user when something is wrong."""


class InputError(ValueError):
    """A study cannot be computed as written. The message names the place and the cure."""


class StudyWarning(UserWarning):
    """A value looks doubtful, or a result missed its accuracy."""
