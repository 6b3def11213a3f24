"""The built-in functions, one module for each topic, loaded when first called."""
