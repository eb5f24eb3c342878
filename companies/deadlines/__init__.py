"""The filing calendar: who must file for which period by when, and who has."""
