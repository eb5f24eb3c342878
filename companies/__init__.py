"""Who is watched, and what they filed."""
