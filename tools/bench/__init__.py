"""The benchmark. Each module in parts/ measures one thing, checks the answers, and returns a table."""
