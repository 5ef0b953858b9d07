"""The sentences and tables that the outlines share, as blocks of plain text that every renderer takes."""
