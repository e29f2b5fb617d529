"""One part's roof as terrains and zones in plan: from its `Scheme` to its `Shell`."""
