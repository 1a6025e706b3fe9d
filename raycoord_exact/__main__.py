"""Entry point of ``python -m raycoord_exact``."""

from raycoord_exact.cli.app import main

if __name__ == "__main__":
    main()
