"""What a trial makes of observed data. `subject.answered` is the way in."""
