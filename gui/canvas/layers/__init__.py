"""The painters of the plan's layers."""
