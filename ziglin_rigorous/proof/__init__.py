"""The hypotheses of the theorem as checks: closures, the criterion and the statement."""
