"""Support programmes: who qualifies, in what order, and how firmly."""
