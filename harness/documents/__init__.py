"""What people read: the record, the workbook, the certificate and the label."""
