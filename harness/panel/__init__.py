"""The operator's page. It is one more desk: no rule of the bench or of the verdict lives here."""
