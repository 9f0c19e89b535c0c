"""Reading, checking and sweeping a study, and what a model must provide."""
