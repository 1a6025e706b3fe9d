"""From exact numbers to a ``Scene``, which Matplotlib and the report's script both draw.

Every position is worked out in rationals relative to its own panel before it becomes a float, so
neither large coordinates nor narrow regions lose anything that could be seen.
"""
