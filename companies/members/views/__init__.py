"""Pages for choosing, joining and running an organisation."""
