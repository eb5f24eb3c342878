"""What every app uses. It knows of no tenant and no app."""
