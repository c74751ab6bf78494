"""One small class for each way of using the pointer."""
