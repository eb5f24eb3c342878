"""Reads tables of many companies, wide or long, from a sheet of any format."""
