"""The certificate as PDF and XML, and the label."""
