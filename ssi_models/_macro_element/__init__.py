"""A structure on a shallow foundation that yields, lifts and softens: four degrees of freedom."""
