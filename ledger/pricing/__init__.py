"""From a provider's usage object to exact dollars. Pure and offline: no I/O and no clock."""
