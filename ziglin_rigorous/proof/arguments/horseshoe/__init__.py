"""The argument by links that stretch boxes across each other: two cycles, or any graph."""
