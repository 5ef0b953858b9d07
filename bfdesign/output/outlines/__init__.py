"""What each command prints and each document says, in order."""
