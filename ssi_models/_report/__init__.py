"""Tables, figures and pages that all models share."""
