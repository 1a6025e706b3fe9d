"""The raycoord command: parse, call the library, print."""
