"""Facts with their derivations, and the VIPR text that they become."""
