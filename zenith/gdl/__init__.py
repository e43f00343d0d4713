"""The Game Description Language: its rule files, translated into Prolog theories."""
