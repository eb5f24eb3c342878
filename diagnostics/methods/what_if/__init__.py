"""What a filing would have shown had things gone differently, and what would put it right."""
