"""The mathematics of several treatments that each follow one rule, side by side or with a shared control."""
