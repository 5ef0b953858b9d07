"""Makes `python -m bfdesign` the same as the `bfdesign` command."""

from .cli import main

if __name__ == "__main__":
    main()
