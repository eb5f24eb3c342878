"""Parses files into statements, with a module for each format. Nothing here imports Django."""
