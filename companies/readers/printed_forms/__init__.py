"""Reads the statutory forms as programs print them: lines down, periods across."""
