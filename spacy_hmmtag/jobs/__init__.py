"""The work of the command line, a file at a time, in this process or in many."""
