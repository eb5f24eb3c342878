"""A form for each part of a methodology. Each gives the methodology as it would become."""
