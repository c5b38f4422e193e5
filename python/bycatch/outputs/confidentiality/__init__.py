"""What `--public` may show: the rule of three vessels, and what must go to uphold it.

grounds.py finds which samples, catches and efforts must be withheld, policy.py says which of
those each figure rests on, and rule.py copies out the figures that rest on none.
"""
