"""The general solver: the flows and heads at which a graph of components balances."""
