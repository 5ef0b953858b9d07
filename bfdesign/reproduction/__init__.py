"""reproduce.R: a script in base R that derives a design's boundaries and figures anew."""
