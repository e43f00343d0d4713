"""Runs the `zenith` command as `python -m zenith`."""

from zenith.cli.main import main

if __name__ == "__main__":
    main()
