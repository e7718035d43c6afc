"""A scene in a view as boxes and lines, painted on the screen or into an SVG file."""
