"""The exceptions, whose messages are those of the program."""


class Error(Exception):
    """Any error of Throng. As itself, it is a failure such as a full disk."""


class ScenarioError(Error, ValueError):
    """A scenario, an option or an argument is wrong. Nothing has been changed."""


class UnknownNameError(ScenarioError, KeyError):
    """The scenario has nothing of that name."""

    __str__ = Exception.__str__  # KeyError's would put the message in quotes


class StateError(Error):
    """The call cannot be made now, as on a simulation that is closed or finished."""


class OutOfMemoryError(Error, MemoryError):
    """The simulation can only be closed."""
