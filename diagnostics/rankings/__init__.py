"""The pages and API that rank a peer group: by any measure, by year, and by working capital."""
