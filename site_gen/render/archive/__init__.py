"""What spans contests. It is planned from their summaries alone, so an unchanged year need not be read."""
