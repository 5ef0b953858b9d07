"""The kinds of trial as plain values, with their sizes, their exact figures, their enrolment and time."""
