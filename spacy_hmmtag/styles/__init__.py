"""What `en_core_web_sm` gives beyond our own labels: its conventions, and noun chunks."""
