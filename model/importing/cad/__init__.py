"""Reading DXF, and making walls and doors of any vector drawing's layers."""
