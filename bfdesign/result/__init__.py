"""Format version 1 of result.json, to and from a trial. Only this package knows the format's quirks."""
