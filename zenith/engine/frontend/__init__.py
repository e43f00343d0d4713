"""The front end: from a Prolog formula to relational algebra."""
