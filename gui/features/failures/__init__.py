"""The Failures page."""

PAGE_ID = "failures"
