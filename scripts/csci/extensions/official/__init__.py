"""Our verdicts and scores against official lists of members, as the paper proposes in its section 8.4."""
