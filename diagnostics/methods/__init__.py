"""The methods: frames in, frames out. Nothing here imports Django."""
