"""One verdict, written for a terminal, a program, a pull request or a CI service."""
