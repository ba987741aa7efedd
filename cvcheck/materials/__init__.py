"""The built-in material classes. They register through the same hooks as any plugin."""
