"""What the families' searches share. None of it knows a design's statistic."""
