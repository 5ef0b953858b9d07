"""The searches that the families share. None depends on a particular design's statistic."""
