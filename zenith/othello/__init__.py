"""What is particular to Othello: reference players and game records. Discovery never imports it."""
