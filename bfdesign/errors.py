"""The one exception that bad input raises."""


class InputError(ValueError):
    """A spec, result or call is wrong. Each line of the message gives a cause and its remedy."""
