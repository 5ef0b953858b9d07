"""What a trial makes of observed data. `subject.analyse_subject` is the way in."""
