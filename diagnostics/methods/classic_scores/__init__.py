"""Well-known bankruptcy scores, such as Altman's, for comparison."""
