"""The tables that queries read, with whatever columns their files or databases have."""
