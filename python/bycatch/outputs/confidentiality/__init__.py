"""What `--public` may show: the rule of three vessels, and what must go to uphold it."""
