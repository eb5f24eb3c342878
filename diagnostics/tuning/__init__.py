"""Changing a methodology: forms, previews of the effect, research and benchmarks."""
