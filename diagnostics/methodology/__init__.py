"""Each organisation's methodology, version by version, and its saved benchmarks."""
