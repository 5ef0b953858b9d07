"""What a trial makes of observed data. `subject.standing_of` is the way in, and a `Standing` the answer."""
