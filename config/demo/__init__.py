"""Invented organisations to try Lakmus on, generated from a seed."""
