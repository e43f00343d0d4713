"""The back end: from a circuit to instructions, which are interpreted or compiled as C."""
