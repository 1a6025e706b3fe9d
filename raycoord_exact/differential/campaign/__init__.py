"""Campaigns: many cases against one implementation."""

from raycoord_exact.differential.campaign.journal import Campaign, read_campaigns
from raycoord_exact.differential.campaign.running import diff

__all__ = ["Campaign", "diff", "read_campaigns"]
