"""Whether what pipework does is acceptable. Each check is one class, with its test and its remedies."""
