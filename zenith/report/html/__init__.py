"""A run as one HTML page."""

from zenith.report.html.page import write_report

__all__ = ["write_report"]
