"""The release number, read by the build and stored in records."""

__version__ = "0.1.0"
