"""Results as text, CI formats and documents. A renderer never calculates."""
