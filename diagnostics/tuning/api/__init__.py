"""The API of the methodology. One document stands for all the settings forms."""
