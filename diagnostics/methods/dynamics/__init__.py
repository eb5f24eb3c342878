"""Reference dynamics: growth rates against the order of a healthy company."""
