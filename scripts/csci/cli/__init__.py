"""The `csci` command: its options, and how it prints."""
