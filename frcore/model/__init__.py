"""What interfaces read: frozen records of a model's particles, parameters and vertices."""
