"""What else could be built. Each piece of advice is a changed line, worked out and checked anew."""
