"""Several treatments that each follow the design's rule, side by side or against a shared control."""
