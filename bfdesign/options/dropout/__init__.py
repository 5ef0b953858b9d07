"""The patients to enrol, allowing for those who give no outcome."""
