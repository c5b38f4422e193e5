"""Build a warehouse aside, test it, and publish it in one step."""
