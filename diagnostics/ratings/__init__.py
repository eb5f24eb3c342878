"""Computing and storing results by peer group, and the pages that show them."""
