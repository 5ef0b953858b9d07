"""From a result to tables, plots, reports and files."""
