"""A table of patients or studies, from its bytes to counts. No message quotes an identifier or a date."""
