"""Bytes in, statements out: one module for each file format. Nothing here imports Django."""
