"""What the committee sees and the public does not: advice, explanations and the report. All of it in English."""
