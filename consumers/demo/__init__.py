"""A generated fleet that shows the product at work, through the real client."""
