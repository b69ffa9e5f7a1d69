"""The page of `reportgen serve`."""
