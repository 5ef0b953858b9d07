"""The section with the protocol's own words, which only the documents use."""

from .fields import Section, key
from .values.scalars import text


class ProtocolText(Section):
    about = "Text for the documents. It changes no figure, and each key is optional."
    is_never_guessed = True

    id: str | None = key(None, text, "text", "The protocol's number, such as ONC-21.")
    version: str | None = key(None, text, "text", "The protocol's version.")
    date: str | None = key(None, text, "text", "The date of that version, as it is to be printed.")
    endpoint: str | None = key(
        None, text, "text", "The primary endpoint, to follow the words: The primary endpoint is."
    )
    treatment: str | None = key(None, text, "text", "The experimental treatment, such as drug X.")
    control: str | None = key(None, text, "text", "The treatment of a control arm, such as docetaxel.")
